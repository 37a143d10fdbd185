// Package suggest finds what a misspelt name was meant to be.
package suggest

import (
	"fmt"
	"strings"
)

// Hint returns the end of a message about an unknown name: the nearest known one if any is near, and
// else a list of them.
func Hint(name string, known []string) string {
	const mostListed = 30
	if nearest := nearest(name, known); nearest != "" {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	if len(known) == 0 {
		return "there are none"
	}
	if len(known) > mostListed {
		known = append(known[:mostListed:mostListed], "...")
	}
	return "use one of: " + strings.Join(known, ", ")
}

func nearest(name string, known []string) (best string) {
	const longest = 100
	name = strings.ToLower(name)
	least := len(name)/3 + 2
	for _, candidate := range known {
		if len(name) > longest || len(candidate) > longest {
			continue
		}
		lower := strings.ToLower(candidate)
		d := distance(name, lower)
		if min(len(name), len(lower)) >= 3 && (strings.HasPrefix(lower, name) || strings.HasPrefix(name, lower)) {
			d = min(d, 2)
		}
		if d < least && d < max(len(name), len(lower)) {
			best, least = candidate, d
		}
	}
	return best
}

// distance counts the bytes to insert, delete, replace or swap with a neighbour to make b of a.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
