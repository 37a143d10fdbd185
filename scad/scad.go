// Package scad runs models written in the language of OpenSCAD 2021.01 or of its 2025 snapshots.
//
// [Read] gives a model's solid as a [csg.Solid], which can be traced as it is or evaluated to a
// mesh. Each face carries the colour that the model gave it, and is labelled with the file and line
// that made it. docs/reference/openscad.md lists the differences from OpenSCAD.
package scad

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/source"
	"github.com/hewn3d/hewn/scene"
)

// Language is a version of the OpenSCAD language, as its year.
type Language int

const (
	// Auto is Language2021 for a model that runs soundly by it. It is Language2025 for one that then has an
	// error, uses something that only 2025 has or makes nothing, and that does better so. A note tells of
	// that, and of a model that the two versions run differently.
	Auto Language = 0
	// Language2021 is OpenSCAD 2021.01.
	Language2021 Language = 2021
	// Language2025 is the snapshot 2025.07, with its experimental functions and modules.
	Language2025 Language = 2025
)

// ErrNote is matched by a warning that tells how a model was run, and of nothing wrong with it.
var ErrNote = errors.New("note")

// Options adjusts [Read]. The zero value runs a model that refers to no other files.
type Options struct {
	// Files holds what the model includes, uses and imports. The model stands at its root.
	Files fs.FS
	// Libraries are the directories in which include and use look after that of the including file.
	Libraries []string

	// Parameters, if not nil, is a JSON file of OpenSCAD's customizer. ParameterSet names the set
	// in it that overrides the model's variables, and may be empty if there is only one.
	Parameters   io.Reader
	ParameterSet string
	// Defines are assignments such as "width=20", which override both the model and Parameters.
	Defines []string

	// Language is the version that the model runs as.
	Language Language
	// LazyUnion leaves the shapes of the top level, and those of a for, an if, a let or a children(),
	// apart, as OpenSCAD's feature lazy-union does. See [Model.Parts].
	LazyUnion bool
	// Smooth makes spheres and cylinders true curves, and other round shapes finely faceted, except
	// where $fn is from 1 to 8.
	Smooth bool
	// Preview is the value of $preview.
	Preview bool
	// PreviewIfEmpty makes $preview true, with a note, for a model that makes nothing otherwise.
	PreviewIfEmpty bool
	// EchoOnly runs the model without making its shapes.
	EchoOnly bool

	// Echo, if not nil, receives the text of each echo, starting with "ECHO: ".
	Echo func(line string)
	// Warn, if not nil, receives what is wrong with the model but does not stop it, and notes.
	Warn func(warning error)
}

// Model is the result of running a model.
type Model struct {
	// Solid is the model's shape. For a 2D model it is a thin plate that lies on the XY plane.
	Solid csg.Solid
	// Parts holds the solids that Solid unites, for a 3D model under [Options.LazyUnion].
	Parts []csg.Solid
	// Region is the shape of a 2D model, and otherwise empty.
	Region planar.Region
	// Camera is the view that $vpr, $vpt, $vpd and $vpf ask for, or nil if the model sets none of them.
	Camera *scene.Camera
	// Language is the version that the model ran as, never Auto.
	Language Language
}

// Read runs a model. An error in it gives the file, line and column, followed by the line of source
// and the calls that led there.
//
// For limits and a name, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(ctx context.Context, r io.Reader, options Options) (*Model, error) {
	if l := options.Language; l != Auto && l != Language2021 && l != Language2025 {
		return nil, fmt.Errorf("the language is %d; it must be 2021, 2025, or 0 for either", l)
	}
	ctx, release := input.JoinContext(ctx, r)
	defer release()
	top, err := input.Load(r, "model.scad", input.Options{Context: ctx, FS: options.Files, Warn: options.Warn})
	if err != nil {
		return nil, err
	}
	job := &reading{ctx: ctx, top: top, options: options}
	if options.Parameters != nil {
		job.parameters, err = input.From(options.Parameters, "the parameters", nil)
		if err != nil {
			return nil, err
		}
	}
	chosen := job.choose()
	if chosen.err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return chosen.model, source.Explain(chosen.err)
}
