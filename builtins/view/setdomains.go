package view

import "strings"

// A SetDomain is the state of a set variable.
type SetDomain struct {
	Name     string
	Kernel   Ranges // the elements that it must hold
	Envelope Ranges // the elements that it may hold, the kernel's too
	// The two before the last change. EnvelopeBefore is nil if they are not known.
	KernelBefore, EnvelopeBefore Ranges
}

// SetDomains is a table of set variables.
type SetDomains []SetDomain

// Table returns the display.
func (domains SetDomains) Table() Table {
	t := Table{Header: []string{"set variable", "kernel", "envelope"}}
	for _, d := range domains {
		row := []string{d.Name, d.Kernel.Braced(), d.Envelope.Braced()}
		if change := d.lastChange(); change != "" {
			t.Header, row = append(t.Header[:3], "just changed"), append(row, change)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (d SetDomain) lastChange() string {
	var parts []string
	if added := d.Kernel.minus(d.KernelBefore); added != nil && d.EnvelopeBefore != nil {
		parts = append(parts, added.String()+" in")
	}
	if removed := d.EnvelopeBefore.minus(d.Envelope); removed != nil {
		parts = append(parts, removed.String()+" out")
	}
	return strings.Join(parts, "; ")
}
