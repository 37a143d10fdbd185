package eval

import (
	"context"
	"fmt"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/dialect"
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

const (
	// maxStack bounds the levels of syntax that are being run at once, each of which takes a few
	// hundred bytes of Go's stack.
	maxStack = 1 << 20
	// workPerStep is how many items an operator must go through to count as one step.
	workPerStep = 4
	// warningsPerPlace keeps a loop from repeating itself.
	warningsPerPlace = 3
)

// machine is the state of one run.
type machine struct {
	value.Heap
	ctx    context.Context
	host   Host
	limits input.Limits
	start  syntax.Pos

	dialect *dialect.Dialect
	version [3]float64
	// versionIsHarmless is set while asking for the version cannot change a shape unnoticed.
	versionIsHarmless bool
	lazyUnion         bool
	onPreview         func()

	specials  specials
	libraries map[*syntax.File]*library
	table     tree.Table
	root      *tree.Node // marked with !
	empty     *tree.Node
	random    *twister
	imported  map[*input.File]value.Value

	// values and nodes are stacks of what is being collected for unfinished lists and calls.
	values []value.Value
	nodes  []*tree.Node
	// next is the frame of a tail call that is ready to run, and nextSite is where it was made.
	next     *frame
	nextSite *site
	// calls are the calls in progress, and loop is the list comprehension that was entered last.
	calls   []*site
	loop    *syntax.For
	stack   int
	modules int
	// running are the loops in progress.
	running []progress

	steps, nextCheck int64
	// effects counts what makes a piece of a model unfit to be skipped when it comes again.
	effects int
	warned  map[syntax.Pos]int
	// trackedValues and trackedTrail are the capacities of two stacks when their memory was last counted.
	trackedValues, trackedTrail int
}

func newMachine(ctx context.Context, host Host, options Options) *machine {
	m := &machine{
		ctx: ctx, host: host, limits: options.Limits,
		dialect: options.Dialect, version: version2021, lazyUnion: options.LazyUnion, onPreview: options.OnPreview,
		libraries: map[*syntax.File]*library{}, warned: map[syntax.Pos]int{}, imported: map[*input.File]value.Value{},
	}
	if m.dialect.Is2025 {
		m.version = version2025
	}
	m.Heap = value.Heap{MaxLength: m.limits.Elements, MaxBytes: options.MaxBytes, Check: m.check}
	m.specials.start(options.Preview, m.dialect)
	return m
}

// step counts a call or a pass of a loop.
func (m *machine) step() {
	m.steps++
	if m.steps > m.nextCheck {
		m.check()
	}
}

// check ends a run that is cancelled, or takes too many steps, and counts the growth of its stacks.
func (m *machine) check() {
	m.nextCheck = min(m.steps+1<<16, m.limits.Steps)
	if err := m.ctx.Err(); err != nil {
		panic(value.Fault{Err: err})
	}
	if m.spent() > m.limits.Steps {
		panic(value.Fault{Err: m.tooManySteps()})
	}
	m.forecast()
	if cap(m.values) != m.trackedValues {
		m.trackedValues = cap(m.values)
		value.TrackArray(&m.Heap, m.values)
	}
	if cap(m.specials.trail) != m.trackedTrail {
		m.trackedTrail = cap(m.specials.trail)
		value.TrackArray(&m.Heap, m.specials.trail)
	}
}

// enter records the start of a call, and leave its end.
func (m *machine) enter(s *site) {
	m.calls = append(m.calls, s)
	m.stack += s.weight
	if m.stack > maxStack || len(m.calls) > m.limits.Recursion {
		m.tooDeep(s)
	}
	m.step()
}

func (m *machine) leave(s *site) {
	m.calls = m.calls[:len(m.calls)-1]
	m.stack -= s.weight
}

func (m *machine) tooDeep(s *site) {
	if m.stack > maxStack {
		panic(s.pos.Errorf("%s recurses %d calls deep, %w of the stack; check the condition that should end it", s.name, len(m.calls), input.ErrLimit))
	}
	panic(s.pos.Errorf("%s may recurse without end: %w", s.name, input.Exceeded("the depth of calls", "recursion", m.limits.Recursion)))
}

// place returns the best known position for a fault that has none of its own.
func (m *machine) place() syntax.Pos {
	switch {
	case m.loop != nil:
		return m.loop.Pos
	case len(m.calls) > 0:
		return m.calls[len(m.calls)-1].pos
	}
	return m.start
}

func (m *machine) chain() []syntax.Call {
	chain := make([]syntax.Call, len(m.calls))
	for i, s := range m.calls {
		chain[len(chain)-1-i] = syntax.Call{Pos: s.pos, Name: s.name}
	}
	return chain
}

// warnf reports a warning, and returns undef for the convenience of its callers.
func (m *machine) warnf(at syntax.Pos, format string, args ...any) value.Value {
	if m.warned[at] < warningsPerPlace {
		m.warned[at]++
		m.host.Warn(at, fmt.Sprintf(format, args...))
	}
	return value.Undef()
}

// push adds an item to the list or the arguments being collected.
func (m *machine) push(v value.Value) { m.values = append(m.values, v) }

// popList returns the values above a height as a list.
func (m *machine) popList(height int) value.Value {
	items := m.Make(len(m.values) - height)
	copy(items, m.values[height:])
	m.values = m.values[:height]
	return value.List(items)
}
