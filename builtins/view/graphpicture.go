package view

import (
	"math"
	"strconv"
)

// These are set by eye.
const (
	vertexSpacing = 44  // pixels of the circle for each variable
	minRadius     = 190 // of the circle
	maxBoxes      = 150 // beyond so many constraints, a binary one is only a line
	maxWorded     = 12  // beyond so many, a box has only its number
	maxBoxText    = 28  // columns
	spreadRounds  = 80
)

// A box stands for a constraint.
type box struct {
	Edge
	label string
	at    point
}

func (b box) width() float64 { return textWidth(b.label) + charWidth }

// picture sets the variables on a circle, and each constraint among its variables.
func (g Graph) picture() picture {
	radius := max(minRadius, float64(len(g.Variables))*vertexSpacing/(2*math.Pi), 34*math.Sqrt(float64(min(len(g.Constraints), maxBoxes))))
	places := make([]point, len(g.Variables))
	for x := range places {
		sin, cos := math.Sincos(2 * math.Pi * float64(x) / float64(len(places)))
		places[x] = point{-radius * cos, -radius * sin}
	}
	var m markup
	boxes := g.drawEdges(&m, places)
	reach := point{radius, radius + 2*lineHeight} // from the centre
	for _, b := range boxes {
		b.draw(&m)
		reach = point{max(reach.x, math.Abs(b.at.x)+b.width()/2), max(reach.y, math.Abs(b.at.y)+barHeight)}
	}
	for x, v := range g.Variables {
		v.draw(&m, places[x], radius)
		reach.x = max(reach.x, math.Abs(places[x].x)+textWidth(v.Name)+2*margin)
	}
	var centred markup
	centred.add("<g transform=\"translate(%.0f %.0f)\">\n%s</g>\n", reach.x, reach.y, trusted(m.String()))
	return picture{2 * reach.x, 2 * reach.y, trusted(centred.String()), "Constraint graph"}.above(Note(g.Note).picture())
}

// drawEdges draws the lines, and returns the boxes that go over them.
func (g Graph) drawEdges(m *markup, places []point) []box {
	var boxes []box
	joined := map[[2]int]bool{}
	for _, e := range g.Constraints {
		switch {
		case len(e.Scope) != 2 || len(g.Constraints) <= maxBoxes:
			boxes = append(boxes, box{e, g.labelOf(e), e.middle(places)})
		case !joined[[2]int(e.Scope)]:
			joined[[2]int(e.Scope)] = true
			m.line(places[e.Scope[0]], places[e.Scope[1]])
		}
	}
	spread(boxes[:min(len(boxes), 2*maxBoxes)])
	for _, b := range boxes {
		for _, x := range b.Scope {
			m.line(b.at, places[x])
		}
	}
	return boxes
}

func (g Graph) labelOf(e Edge) string {
	if len(g.Constraints) > maxWorded {
		return strconv.Itoa(e.Number)
	}
	if text := []rune(e.Text); len(text) > maxBoxText {
		return string(text[:maxBoxText-1]) + "…"
	}
	return e.Text
}

// middle is the centre of a constraint's variables, drawn toward that of the circle so that it covers none.
func (e Edge) middle(places []point) (p point) {
	pull := 0.8
	if len(e.Scope) == 1 {
		pull = 0.55
	}
	for _, x := range e.Scope {
		p.x += pull * places[x].x / float64(len(e.Scope))
		p.y += pull * places[x].y / float64(len(e.Scope))
	}
	return p
}

// spread pushes overlapping boxes apart, each pair along the axis on which they overlap less.
func spread(boxes []box) {
	const gap = 6
	widths := make([]float64, len(boxes))
	for i, b := range boxes {
		widths[i] = b.width()
	}
	for range spreadRounds {
		for i := range boxes {
			for j := range i {
				a, b := &boxes[i].at, &boxes[j].at
				across, down := (widths[i]+widths[j])/2+gap-math.Abs(a.x-b.x), barHeight+gap-math.Abs(a.y-b.y)
				if across <= 0 || down <= 0 {
					continue
				}
				if across < down {
					push := math.Copysign(across/2, a.x-b.x)
					a.x, b.x = a.x+push, b.x-push
				} else {
					push := math.Copysign(down/2, a.y-b.y)
					a.y, b.y = a.y+push, b.y-push
				}
			}
		}
	}
}

func (b box) draw(m *markup) {
	m.add(`<g class="constraint" fill="#111"%s><title>%d: %s</title>`, optional("data-form", b.Form), b.Number, b.Text)
	m.add(`<rect x="%.1f" y="%.1f" width="%.1f" height="%d" rx="3" fill="#f6e7b8" stroke="#333"/>`, b.at.x-b.width()/2, b.at.y-barHeight/2, b.width(), barHeight)
	m.write(b.at, "middle", b.label)
	m.add("</g>\n")
}

// draw gives a fixed variable the look of a solution, and puts the name outside the circle.
func (v Vertex) draw(m *markup, at point, radius float64) {
	outcome := Branched
	if v.Fixed {
		outcome = Solution
	}
	m.add(`<g class="variable" transform="translate(%.1f %.1f)"><title>%s: %s</title>`, at.x, at.y, v.Name, v.Domain)
	outcome.draw(m)
	outward, anchor := point{at.x / radius, at.y / radius}, "middle"
	if outward.x < -0.05 {
		anchor = "end"
	} else if outward.x > 0.05 {
		anchor = "start"
	}
	m.write(point{14 * outward.x, 18 * outward.y}, anchor, v.Name)
	m.add("</g>\n")
}
