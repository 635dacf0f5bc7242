package scripts

import (
	_ "embed"
	"strings"
)

// A Lesson of the tutorial is a file lessons/NN-name.lesson. It is written in the language, and
// lines that hold only a mark cut it into parts, in this order:
//
//	// The title
//	// Comments teach, and each form runs when the student presses Enter.
//	x :: makeIntVar(pb, "x", 1, 5)
//	setMin(x, 9)  // fails
//	//: exercise
//	// What to do. Forms here set the exercise up, and run at once.
//	//: answer
//	setMin(x, 3)
//	//: wrong
//	setMin(x, 4)
//	//: check
//	// The hint that is shown unless the next form gives true.
//	getInf(x) = 3
//
// A form that is meant to end in an error or a contradiction carries the comment "// fails".
// The answer is shown on request. The wrong answer is never shown: a test makes sure that the
// checks refuse it, and no answer at all. The checks run in order and in silence, on a copy of
// the student's session, so they may post and search freely, and call the CheckHelpers.
type Lesson struct {
	Script
	Body, Exercise, Answer, Wrong, Check string
}

// CheckHelpers defines the methods that the checks of several lessons use.
//
//go:embed lessons/checks.choco
var CheckHelpers string

// Lessons lists the lessons in the order in which they are taught.
func Lessons() []Lesson {
	var lessons []Lesson
	for _, s := range read("lessons/*.lesson") {
		l := Lesson{Script: s}
		_, l.Name, _ = strings.Cut(s.Name, "-")
		_, rest, _ := strings.Cut(s.Text, "\n")
		cut := func(mark string) (part string) {
			part, rest, _ = strings.Cut(rest, "//: "+mark+"\n")
			return part
		}
		l.Body, l.Exercise, l.Answer, l.Wrong = cut("exercise"), cut("answer"), cut("wrong"), cut("check")
		l.Check = rest
		lessons = append(lessons, l)
	}
	return lessons
}
