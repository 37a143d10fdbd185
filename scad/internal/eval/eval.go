// Package eval runs a parsed model and returns its tree of built-in modules.
//
// Syntax is compiled to Go closures, a function or module at its first call. Compiling resolves each
// name to a slot in a frame, or for a $ variable to a cell in one table, so that running looks up no
// names. Faults unwind by panicking, and become errors in Run.
package eval

import (
	"context"
	"slices"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/dialect"
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// Host is a model's view of the world.
type Host interface {
	// Use returns the file that a use statement names, or nil if there is none. The same file gives
	// the same pointer.
	Use(syntax.Use) (*syntax.File, error)
	// Measure answers dxf_dim, or dxf_cross if the query asks for a cross.
	Measure(at syntax.Pos, query DrawingQuery) (value.Value, error)
	// Metrics answers a call of textmetrics or fontmetrics.
	Metrics(query *tree.Node) (value.Value, error)
	// Data returns the file that the function import names, or nil if there is none.
	Data(at syntax.Pos, name string) (*input.File, error)
	// Echo receives the text of one echo.
	Echo(text string)
	Warn(at syntax.Pos, message string)
}

// DrawingQuery holds the arguments of dxf_dim or dxf_cross.
type DrawingQuery struct {
	Cross             bool
	File, Layer, Name string
	Origin            [2]float64
	Scale             float64
}

// Options adjusts Run.
type Options struct {
	// Dialect is not nil.
	Dialect *dialect.Dialect
	// Preview is the value of $preview.
	Preview bool
	// OnPreview, if not nil, is called whenever the model reads $preview.
	OnPreview func()
	// LazyUnion makes each shape of a for, an if, a let or a children() a child of what is around that.
	LazyUnion bool
	// Limits has its defaults filled in.
	Limits input.Limits
	// MaxBytes, if not 0, bounds the memory that the model holds at once.
	MaxBytes int64
}

// Result is what a model gives.
type Result struct {
	// Steps is how far the run came. It is set even with an error.
	Steps int64
	// Root is never nil.
	Root *tree.Node
	// Parts holds the nodes that Root unites, if they stay apart by a lazy union.
	Parts []*tree.Node
	// Specials holds the $ variables that the main file assigns.
	Specials map[string]value.Value
}

// Run runs a file that starts at the given place. A fault in the model is a *syntax.Error.
func Run(ctx context.Context, file *syntax.File, start syntax.Pos, host Host, options Options) (result Result, err error) {
	m := newMachine(ctx, host, options)
	m.start = start
	defer func() {
		result.Steps = m.steps
		switch fault := recover().(type) {
		case nil:
		case *syntax.Error:
			fault.Calls = m.chain()
			err = fault
		case value.Fault:
			err = &syntax.Error{Pos: m.place(), Err: fault.Err, Calls: m.chain()}
		default:
			panic(fault)
		}
	}()
	main := m.newLibrary(file)
	c := &compiler{machine: m, scope: main.scope}
	assign := c.assignments(file.Assignments)
	body := c.statements(file.Instances)
	top := main.scope.layout.fresh(nil)
	assign.run(m, top)
	result.Specials = map[string]value.Value{}
	for _, a := range file.Assignments {
		if isSpecial(a.Name) {
			result.Specials[a.Name] = m.specials.cells[m.specials.id(a.Name)].value
		}
	}
	m.collect(body, top)
	if m.root != nil {
		m.nodes = m.nodes[:0]
		m.add(m.root)
	}
	if m.lazyUnion {
		result.Parts = slices.Clone(m.nodes)
	}
	result.Root = m.group(0, start)
	return result, nil
}
