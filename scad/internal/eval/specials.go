package eval

import (
	"github.com/hewn3d/hewn/scad/internal/dialect"
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// isSpecial tells whether a variable is scoped by calls, not by the text. $children follows the text.
func isSpecial(name string) bool { return name != "" && name[0] == '$' && name != "$children" }

// The numbers of the $ variables that built-in modules read.
const (
	fnID = iota
	faID
	fsID
	materialID
)

// specials holds the $ variables by shallow binding: each has one cell with its current value, and a
// trail remembers what to restore.
type specials struct {
	ids     map[string]int
	cells   []cell
	trail   []saved
	clock   int64
	dialect *dialect.Dialect
}

type cell struct {
	value  value.Value
	readAt int64
	// dispute is set while the variable would have another value by the rules of 2025.
	dispute *dispute
}

// dispute is a place that sets $ variables further than it would in 2025, and what that version does.
type dispute struct {
	pos syntax.Pos
	how string
}

// saved is what a cell held before it was set.
type saved struct {
	setting
	dispute *dispute
}

type setting struct {
	id    int
	value value.Value
}

func (s *specials) start(preview bool, d *dialect.Dialect) {
	s.ids, s.dialect = map[string]int{}, d
	set := func(name string, v value.Value) {
		id := s.id(name)
		s.cells[id].value = v
	}
	set("$fn", value.Number(0))
	set("$fa", value.Number(12))
	set("$fs", value.Number(2))
	set("$material", value.Unset())
	set("$t", value.Number(0))
	set("$preview", value.Bool(preview))
	set("$vpr", value.Numbers(55, 0, 25))
	set("$vpt", value.Numbers(0, 0, 0))
	set("$vpd", value.Number(140))
	set("$vpf", value.Number(22.5))
}

func (s *specials) id(name string) int {
	id, ok := s.ids[name]
	if !ok {
		id = len(s.cells)
		s.ids[name], s.cells = id, append(s.cells, cell{value: value.Unset()})
	}
	return id
}

func (s *specials) read(id int) value.Value {
	c := &s.cells[id]
	c.readAt = s.clock
	if c.dispute != nil {
		s.dialect.Part(c.dispute.pos, c.dispute.how)
	}
	return c.value
}

func (s *specials) set(id int, v value.Value) {
	c := &s.cells[id]
	s.trail = append(s.trail, saved{setting{id, c.value}, c.dispute})
	c.value, c.dispute = v, nil
}

// disputeSince records that 2025 would not have set what has been set since a mark. The versions part if
// one that has changed by it is read.
func (s *specials) disputeSince(mark int, h *value.Heap, why *dispute) {
	for _, old := range s.trail[mark:] {
		c := &s.cells[old.id]
		c.dispute = old.dispute
		if !h.Same([]value.Value{old.value}, []value.Value{c.value}) {
			c.dispute = why
		}
	}
}

// mark returns the state to which restore goes back.
func (s *specials) mark() int { return len(s.trail) }

func (s *specials) restore(mark int) {
	for len(s.trail) > mark {
		last := &s.trail[len(s.trail)-1]
		c := &s.cells[last.id]
		c.value, c.dispute = last.value, last.dispute
		s.trail = s.trail[:len(s.trail)-1]
	}
}

// watch returns a moment to pass to readSince.
func (s *specials) watch() int64 {
	s.clock++
	return s.clock
}

// readSince returns the current values of the variables that were read since a moment.
func (s *specials) readSince(moment int64) (read []setting) {
	for id, c := range s.cells {
		if c.readAt >= moment {
			read = append(read, setting{id, c.value})
		}
	}
	return read
}

// hold tells whether the variables have just these values.
func (s *specials) hold(settings []setting) bool {
	for _, wanted := range settings {
		c := &s.cells[wanted.id]
		c.readAt = s.clock
		if c.value != wanted.value {
			return false
		}
	}
	return true
}
