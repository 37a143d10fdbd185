package scad

import (
	"context"
	"math"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/dialect"
	"github.com/hewn3d/hewn/scad/internal/eval"
	"github.com/hewn3d/hewn/scad/internal/model"
	"github.com/hewn3d/hewn/scad/internal/source"
	"github.com/hewn3d/hewn/scad/internal/syntax"
)

// mostHeld bounds the bytes of echoes that wait for the choice between runs.
const mostHeld = 64 << 20

// reading is one call of Read.
type reading struct {
	ctx        context.Context
	top        *input.File
	parameters *input.File // or nil
	options    Options
	// echoed counts the echoes that the caller has had. Every run of the model starts with those.
	echoed int
}

// attempt is one run of a model. It passes on its echoes and warnings until it may differ from another run
// that could take its place, and holds them back from there on.
type attempt struct {
	*reading
	dialect      dialect.Dialect
	preview      bool
	readsPreview bool

	model *Model
	err   error
	empty bool
	steps int64
	// used is what the run made, if there is a cache to keep it.
	used customizer.Generation
	// notes are for the caller, if this run is chosen.
	notes []error

	echoes, heldBytes int
	held              []func()
}

func (r *reading) attempt(language Language, preview bool) *attempt {
	a := &attempt{reading: r, dialect: dialect.Dialect{Is2025: language == Language2025}, preview: preview}
	a.model, a.err = a.run()
	if a.err == nil {
		a.model.Language = language
	}
	return a
}

func (a *attempt) run() (*Model, error) {
	files := source.NewSet(a.top, a.options.Libraries, &a.dialect, a.warn)
	tuning := customizer.RunOf(a.ctx)
	file, err := a.parse(files, tuning)
	if err != nil {
		return nil, err
	}
	builder := model.NewBuilder(a.ctx, files, a.options.Smooth)
	result, err := eval.Run(a.ctx, file, files.Start(), host{files, builder, a}, eval.Options{
		Dialect: &a.dialect, Preview: a.preview, OnPreview: func() { a.readsPreview = true }, LazyUnion: a.options.LazyUnion,
		Limits: files.Limits(), MaxBytes: maxBytes(files.Limits()),
	})
	a.steps = 1 + result.Steps
	if err != nil {
		return nil, err
	}
	made := &Model{}
	a.empty = !result.Root.HasShape
	if !a.options.EchoOnly {
		if tuning != nil && tuning.Cache != nil {
			a.used = builder.Recall(tuning.Cache.History(a.top.Name))
		}
		shape, parts, err := builder.Build(result.Root, result.Parts)
		if err != nil {
			return nil, err
		}
		made.Solid, made.Region, made.Parts = shape.Solid, shape.Flat, parts
		a.empty = made.Solid == csg.Solid{}
	}
	made.Camera = camera(result.Specials, files)
	return made, nil
}

// maxBytes turns the limit on a list's length into one on all the memory that a model holds.
func maxBytes(limits input.Limits) int64 {
	const bytesPerElement, least = 96, 384 << 20
	return max(min(int64(limits.Elements), math.MaxInt64/bytesPerElement)*bytesPerElement, least)
}

// parse returns the main file with its variables overridden. tuning may be nil.
func (r *reading) parse(files *source.Set, tuning *customizer.Run) (*syntax.File, error) {
	file, err := files.Parse(files.Main)
	if err != nil {
		return nil, err
	}
	if tuning != nil {
		tuning.Parameters = files.Parameters(file)
	}
	if r.parameters != nil {
		if err := files.Customize(file, r.parameters, r.options.ParameterSet); err != nil {
			return nil, err
		}
	}
	for _, define := range r.options.Defines {
		if err := files.Define(file, define); err != nil {
			return nil, err
		}
	}
	if tuning != nil {
		source.Tune(file, tuning.Parameters, tuning.Values)
	}
	return file, nil
}

func (a *attempt) warn(warning error) { a.tell(0, func() { a.top.Warn(warning) }) }

// tell passes a message of so many bytes on, now or once the run is chosen.
func (a *attempt) tell(bytes int, pass func()) {
	a.held = append(a.held, pass)
	a.heldBytes += bytes
	replaceable := a.options.Language == Auto && (a.dialect.Doubted || a.dialect.Is2025) ||
		a.options.PreviewIfEmpty && !a.options.Preview && a.readsPreview
	if !replaceable || a.heldBytes > mostHeld {
		a.flush()
	}
}

func (a *attempt) flush() {
	for _, pass := range a.held {
		pass()
	}
	a.held, a.heldBytes = a.held[:0], 0
}

// host connects a running model to its files and its caller.
type host struct {
	*source.Set
	*model.Builder
	run *attempt
}

func (h host) Echo(text string) {
	const overhead = 64
	a := h.run
	a.echoes++
	if a.options.Echo != nil && a.echoes > a.echoed {
		a.tell(len(text)+overhead, func() {
			a.echoed++
			a.options.Echo("ECHO: " + text)
		})
	}
}
