// Package datafile reads and writes CSV, JSON and MiniZinc data as values of the language.
//
// A file as people save it gives the same values as a clean one. Where it could be read in two
// ways, there is an error or a warning that names the line and the cause. docs/data.md has the rules.
package datafile
