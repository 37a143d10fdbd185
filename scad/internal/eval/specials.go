package eval

import "github.com/hewn3d/hewn/scad/internal/value"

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
	ids   map[string]int
	cells []cell
	trail []setting
	clock int64
}

type cell struct {
	value  value.Value
	readAt int64
}

type setting struct {
	id    int
	value value.Value
}

func (s *specials) start(preview bool) {
	s.ids = map[string]int{}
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
	return c.value
}

func (s *specials) set(id int, v value.Value) {
	c := &s.cells[id]
	s.trail = append(s.trail, setting{id, c.value})
	c.value = v
}

// mark returns the state to which restore goes back.
func (s *specials) mark() int { return len(s.trail) }

func (s *specials) restore(mark int) {
	for len(s.trail) > mark {
		last := s.trail[len(s.trail)-1]
		s.cells[last.id].value, s.trail = last.value, s.trail[:len(s.trail)-1]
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
		if s.read(wanted.id) != wanted.value {
			return false
		}
	}
	return true
}
