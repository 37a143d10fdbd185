// Package dialect tells a run which version of the language it follows, and records where that mattered.
package dialect

import "github.com/hewn3d/hewn/scad/internal/syntax"

// Dialect belongs to one run. Each piece of code that follows the older rules reports to it where the
// newer ones would act otherwise. So a run that reports nothing stands for both versions, and need not be
// repeated.
type Dialect struct {
	// Is2025 chooses the rules of the 2025 snapshots over those of 2021.01.
	Is2025 bool

	// Doubted tells that a run by the newer rules may differ from here on.
	Doubted bool
	// Parted is the first place where such a run gives another value or shape, and Lacked the first use
	// of something that only the newer version has.
	Parted, Lacked error
}

// Doubt records that the rest of the run may depend on the version.
func (d *Dialect) Doubt() { d.Doubted = d.Doubted || !d.Is2025 }

// Part records a place where the two versions give different results. how says what 2025 does.
func (d *Dialect) Part(at syntax.Pos, how string) {
	if d.Parted == nil && !d.Is2025 {
		d.Doubted, d.Parted = true, at.Errorf("%s", how)
	}
}

// Lack records the use of something that 2021.01 does not have.
func (d *Dialect) Lack(at syntax.Pos, what string) {
	if d.Lacked == nil {
		d.Doubted, d.Lacked = true, at.Errorf("2021.01 has no %s", what)
	}
}
