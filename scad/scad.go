// Package scad runs models written in the language of OpenSCAD 2021.01.
//
// [Read] gives a model's solid as a [csg.Solid], which can be traced as it is or evaluated to a
// mesh. Each face carries the colour that the model gave it, and is labelled with the file and line
// that made it. docs/reference/openscad.md lists the differences from OpenSCAD.
package scad

import (
	"context"
	"io"
	"io/fs"
	"math"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/eval"
	"github.com/hewn3d/hewn/scad/internal/model"
	"github.com/hewn3d/hewn/scad/internal/source"
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scene"
)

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

	// Smooth makes spheres and cylinders true curves, and other round shapes finely faceted, except
	// where $fn is from 1 to 8.
	Smooth bool
	// Preview is the value of $preview.
	Preview bool
	// EchoOnly runs the model without making its shapes.
	EchoOnly bool

	// Echo, if not nil, receives the text of each echo, starting with "ECHO: ".
	Echo func(line string)
	// Warn, if not nil, receives what is wrong with the model but does not stop it.
	Warn func(warning error)
}

// Model is the result of running a model.
type Model struct {
	// Solid is the model's shape. For a 2D model it is a thin plate that lies on the XY plane.
	Solid csg.Solid
	// Region is the shape of a 2D model, and otherwise empty.
	Region planar.Region
	// Camera is the view that $vpr, $vpt, $vpd and $vpf ask for, or nil if the model sets none of them.
	Camera *scene.Camera
}

// Read runs a model. An error in it gives the file, line and column, followed by the line of source
// and the calls that led there.
//
// For limits and a name, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(ctx context.Context, r io.Reader, options Options) (*Model, error) {
	ctx, release := input.JoinContext(ctx, r)
	defer release()
	top, err := input.Load(r, "model.scad", input.Options{Context: ctx, FS: options.Files, Warn: options.Warn})
	if err != nil {
		return nil, err
	}
	result, err := run(ctx, source.NewSet(top, options.Libraries), options)
	if err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return result, source.Explain(err)
}

func run(ctx context.Context, files *source.Set, options Options) (*Model, error) {
	file, err := parse(files, options, customizer.RunOf(ctx))
	if err != nil {
		return nil, err
	}
	h := host{files, model.NewBuilder(ctx, files, model.Options{Smooth: options.Smooth}), options.Echo}
	result, err := eval.Run(ctx, file, files.Start(), h, eval.Options{Preview: options.Preview, Limits: files.Limits(), MaxBytes: maxBytes(files.Limits())})
	if err != nil {
		return nil, err
	}
	var shape model.Shape
	if !options.EchoOnly {
		if tuning := customizer.RunOf(ctx); tuning != nil && tuning.Cache != nil {
			used := h.Recall(tuning.Cache.History(files.Main.Name))
			defer func() { tuning.Cache.Add(files.Main.Name, used, err == nil) }()
		}
		if shape, err = h.Build(result.Root); err != nil {
			return nil, err
		}
	}
	return &Model{Solid: shape.Solid, Region: shape.Flat, Camera: camera(result.Specials, files)}, nil
}

// maxBytes turns the limit on a list's length into one on all the memory that a model holds.
func maxBytes(limits input.Limits) int64 {
	const bytesPerElement, least = 96, 384 << 20
	return max(min(int64(limits.Elements), math.MaxInt64/bytesPerElement)*bytesPerElement, least)
}

// parse returns the main file with its variables overridden.
func parse(files *source.Set, options Options, tuning *customizer.Run) (*syntax.File, error) {
	file, err := files.Parse(files.Main)
	if err != nil {
		return nil, err
	}
	if tuning != nil {
		tuning.Parameters = files.Parameters(file)
	}
	if options.Parameters != nil {
		parameters, err := input.From(options.Parameters, "the parameters", nil)
		if err != nil {
			return nil, err
		}
		if err := files.Customize(file, parameters, options.ParameterSet); err != nil {
			return nil, err
		}
	}
	for _, define := range options.Defines {
		if err := files.Define(file, define); err != nil {
			return nil, err
		}
	}
	if tuning != nil {
		source.Tune(file, tuning.Parameters, tuning.Values)
	}
	return file, nil
}

// host connects a running model to its files and its caller.
type host struct {
	*source.Set
	*model.Builder
	echo func(string)
}

func (h host) Echo(text string) {
	if h.echo != nil {
		h.echo("ECHO: " + text)
	}
}
