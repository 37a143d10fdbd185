// Package customizer serves a program that runs one OpenSCAD model again and again with other values.
//
//	run.go                      what goes into a run and comes out, by way of its context
//	parameter.go, comments.go   parameters, and what a model's comments say of them
//	sets.go                     OpenSCAD's JSON files of parameter sets
//	cache.go                    the shapes of the latest runs
//	reuse.go                    meshing only what has changed
package customizer

import "context"

// Run adjusts one reading of a file, and receives what it finds.
type Run struct {
	// Values override the model's parameters of these names, a parameter set and defines. One that has
	// not the type of its parameter, or has no parameter, is passed over.
	Values map[string]Value
	// Cache, if not nil, supplies the shapes that earlier runs made, and keeps those of this one.
	Cache *Cache

	// Parameters is filled in once the model has been parsed, even if it then fails.
	Parameters []Parameter
}

type runKey struct{}

// WithRun returns a context under which the OpenSCAD model that is opened takes part in run.
func WithRun(ctx context.Context, run *Run) context.Context {
	return context.WithValue(ctx, runKey{}, run)
}

// RunOf returns the run of a context, or nil.
func RunOf(ctx context.Context) *Run {
	run, _ := ctx.Value(runKey{}).(*Run)
	return run
}

// Within returns the context for a model that another file refers to. It shares the cache alone.
func Within(ctx context.Context) context.Context {
	if run := RunOf(ctx); run != nil {
		return WithRun(ctx, &Run{Cache: run.Cache})
	}
	return ctx
}
