package eval

import (
	"slices"

	"github.com/hewn3d/hewn/scad/internal/syntax"
)

// library is a file with a top-level scope of its own: the main one, or one that is used.
type library struct {
	file  *syntax.File
	scope *scope
	uses  []*library // the last use statement first

	assign *assignments
	// top is the result of the last run of the assignments. It serves again while the $ variables
	// that the run read are unchanged. sets holds the $ variables that the run assigned.
	top        *frame
	read, sets []setting
	dispute    dispute
}

func (m *machine) newLibrary(file *syntax.File) *library {
	l := &library{file: file}
	l.scope = &scope{layout: &layout{captured: true, heap: &m.Heap}, library: l, block: &file.Block}
	m.libraries[file] = l
	for _, use := range file.Uses {
		used, err := m.host.Use(use)
		if err != nil {
			panic(placed(use.Pos, err))
		}
		if used == nil {
			continue
		}
		other := m.libraries[used]
		if other == nil {
			other = m.newLibrary(used)
		}
		l.uses = append(l.uses, other)
	}
	slices.Reverse(l.uses)
	return l
}

// placed returns err as a fault in the model, at the given place unless it has one.
func placed(at syntax.Pos, err error) *syntax.Error {
	if fault, ok := err.(*syntax.Error); ok { //nolint:errorlint // a wrapped one needs a place too
		return fault
	}
	return &syntax.Error{Pos: at, Err: err}
}

// prepare compiles a used file's assignments, which declares its variables.
func (l *library) prepare(m *machine) {
	if l.assign == nil {
		assign := (&compiler{machine: m, scope: l.scope}).assignments(l.file.Assignments)
		l.assign = &assign
		if i := slices.IndexFunc(l.file.Assignments, func(a syntax.Binding) bool { return isSpecial(a.Name) }); i >= 0 {
			l.dispute = dispute{l.file.Assignments[i].Pos, "ignores the $ variables of a used file in calls into it"}
		}
	}
}

// open returns the frame of a used file for one call into it. By the language, its assignments run again
// for every such call. In 2021.01 the $ variables among them also hold during the call.
func (l *library) open(m *machine, s *site) *frame {
	top, sets := l.top, l.sets
	if top == nil || !m.specials.hold(l.read) {
		top, sets = l.run(m, s)
	}
	if len(sets) > 0 && !m.dialect.Is2025 {
		mark := m.specials.mark()
		for _, set := range sets {
			m.specials.set(set.id, set.value)
		}
		m.specials.disputeSince(mark, &m.Heap, &l.dispute)
	}
	return top
}

// run runs the assignments, and returns what they give.
func (l *library) run(m *machine, s *site) (top *frame, sets []setting) {
	m.enter(s)
	top = l.scope.layout.fresh(nil)
	effects, mark, moment := m.effects, m.specials.mark(), m.specials.watch()
	l.assign.run(m, top)
	sets = l.assign.specials(m)
	m.specials.restore(mark)
	if m.effects == effects {
		l.top, l.read, l.sets = top, m.specials.readSince(moment), sets
	}
	m.leave(s)
	return top, sets
}

// link is a function or module as seen from a call: what it is, and how to reach the frame around it.
type link struct {
	routine *routine
	hops    int
	// library is set if the routine is in a used file.
	library *library
}

// resolve finds a definition, in the scopes around the call and then in the used files.
func (c *compiler) resolve(find func(*scope) *routine) (link, bool) {
	for s := c.scope; s != nil; s = s.parent {
		if r := find(s); r != nil {
			return link{routine: r, hops: c.hops(s)}, true
		}
	}
	for _, l := range c.scope.library.uses {
		if r := find(l.scope); r != nil {
			return link{routine: r, library: l}, true
		}
	}
	return link{}, false
}

func (s *scope) function(name string) *routine {
	if s.block == nil || s.block.Functions[name] == nil {
		return nil
	}
	if s.functions == nil {
		s.functions = map[string]*routine{}
	}
	if s.functions[name] == nil {
		definition := s.block.Functions[name]
		s.functions[name] = &routine{scope: s, params: definition.Params, function: definition}
	}
	return s.functions[name]
}

func (s *scope) module(name string) *routine {
	if s.block == nil || s.block.Modules[name] == nil {
		return nil
	}
	if s.modules == nil {
		s.modules = map[string]*routine{}
	}
	if s.modules[name] == nil {
		definition := s.block.Modules[name]
		s.modules[name] = &routine{scope: s, params: definition.Params, module: definition}
	}
	return s.modules[name]
}
