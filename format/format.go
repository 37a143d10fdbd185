// Package format gives limits, warnings and a context to a program that calls the reader of one format,
// in a package below this one or in [github.com/hewn3d/hewn/scad], in place of hewn.Open.
//
// Those readers take a plain [io.Reader], which they read under the default limits, dropping any
// warnings. Wrap it with [NewReader] to change that.
package format

import (
	"context"
	"io"
	"io/fs"

	"github.com/hewn3d/hewn/internal/input"
)

// Options adjusts [NewReader]. A setting here takes the place of the same one given to the format's reader.
type Options struct {
	// Limits bounds what the input may ask for. A zero field takes its default.
	Limits Limits
	// Warn, if not nil, receives what is wrong with the input but does not stop the reading.
	Warn func(warning error)
	// FS, if not nil, holds the files that the content refers to, starting from the directory of its name.
	FS fs.FS
}

// NewReader returns a reader of r from which each of Hewn's readers takes a name for its messages, the
// options, and a context. Pass it on directly: another wrapper around it hides all that.
//
// When ctx ends, the format's reader stops with an error that matches that of ctx. It cannot interrupt
// a call of r that blocks. A reader that takes a context of its own stops when either ends.
func NewReader(ctx context.Context, r io.Reader, name string, options Options) io.Reader {
	return &input.Stream{Reader: r, Name: name, Options: input.Options{Context: ctx, Limits: options.Limits, Warn: options.Warn, FS: options.FS}}
}

// Limits is the same type as [github.com/hewn3d/hewn.Limits], which describes its fields: Bytes, Compression,
// Files, Nesting, Nodes, Triangles, Voxels, Pixels, Recursion, Elements and Steps.
type Limits = input.Limits

// Error is a fault or a warning at a place in a file. It is the same type as
// [github.com/hewn3d/hewn.Error], which describes its fields: File, Line, Column and Err.
type Error = input.Error

// Causes to look for with [errors.Is]. They are the same as those of package hewn.
var (
	// ErrLimit means that the input asks for more than [Options.Limits] allow.
	ErrLimit = input.ErrLimit
	// ErrOutside means that the input refers to a file outside the file system that it was given.
	ErrOutside = input.ErrOutside
)
