package main

import (
	"cmp"
	"errors"

	"github.com/hewn3d/hewn/brep"
)

// repairFlags say how meshes are mended.
type repairFlags struct {
	Weld   *float64 `placeholder:"D" help:"Close cracks in a mesh up to this width (default: a 100th of its size, where no feature is that small)."`
	Hole   *float64 `placeholder:"D" help:"Fill holes in a mesh up to this width (default: all)."`
	Strict bool     `help:"Fail on a mesh that is not closed, in place of guessing its shape."`
}

// Validate is called by kong.
func (f *repairFlags) Validate() error {
	for _, width := range []*float64{f.Weld, f.Hole} {
		if width != nil && !(*width >= 0) {
			return errors.New("--weld and --hole must be 0 or a positive length")
		}
	}
	if f.Strict && f.Hole != nil {
		return errors.New("--strict fills no holes, so it cannot go with --hole")
	}
	return nil
}

func (f *repairFlags) options() brep.RepairOptions {
	width := func(flag *float64) float64 {
		if flag == nil {
			return 0
		}
		return cmp.Or(*flag, -1)
	}
	return brep.RepairOptions{Weld: width(f.Weld), Hole: width(f.Hole), Strict: f.Strict}
}

type repairNote struct {
	label   string
	repairs brep.Repairs
}

// noteRepairs returns a function that tells the user, once, what was repaired in an input or a mesh that it uses.
func (j *job) noteRepairs(name string) func(label string, repairs brep.Repairs) {
	return func(label string, repairs brep.Repairs) {
		label = cmp.Or(label, name)
		if _, noted := j.repairsNoted.LoadOrStore(repairNote{label, repairs}, true); noted {
			return
		}
		sheets := brep.Repairs{Sheets: repairs.Sheets}
		repairs.Sheets = 0
		if repairs != (brep.Repairs{}) {
			j.notef("%s: repaired: %v", label, repairs)
		}
		if sheets.Sheets > 0 {
			j.notef("%s: warning: %v", label, sheets)
		}
	}
}
