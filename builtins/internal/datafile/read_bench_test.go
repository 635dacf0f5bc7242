package datafile

import (
	"strings"
	"testing"
)

func BenchmarkReading(b *testing.B) {
	const rows = 100_000
	texts := map[string]string{
		"csv":  "name,a,b\n" + strings.Repeat("an item,1234,56.75\n", rows),
		"json": "[" + strings.Repeat(`{"name": "an item", "a": 1234, "b": 56.75},`, rows) + "]",
		"dzn":  "d = [" + strings.Repeat("| 12, -34, 567\n", rows) + "|];",
	}
	for format, text := range texts {
		b.Run(format, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, _, err := valueOf("_"+format, text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
