package eval

import "github.com/hewn3d/hewn/scad/internal/syntax"

// earlyAssignments are those among the children of a module's call, as 2021.01 runs them: before the call.
type earlyAssignments struct {
	assignments
	dispute
	// inArguments tells whether an argument of the call reads one of the variables.
	inArguments bool
}

// earlyBlock compiles the arguments and the children of a call in the scope of the children's assignments.
// Those are nil if there are none.
func (c *compiler) earlyBlock(i *syntax.Instance) (s *site, body []statement, first *earlyAssignments) {
	assign, leave := c.enterBlock(&i.Children)
	defer leave()
	var own map[string]*variable
	if len(assign.list) > 0 {
		own = c.scope.vars
		first = &earlyAssignments{assignments: assign}
		first.dispute = dispute{i.Children.Assignments[0].Pos, "runs these assignments only within children()"}
	}
	for _, v := range own {
		v.read = false
	}
	s = c.site(i.Pos, i.Name, i.Args)
	for _, v := range own {
		first.inArguments = first.inArguments || v.read
	}
	return s, c.statements(i.Children.Instances), first
}

// early is the $ variables that early assignments have read and set in one call.
type early struct {
	*dispute
	read, sets []setting
}

// run runs the assignments, which may be nil. It returns nil if they have nothing to do with $ variables.
func (a *earlyAssignments) run(m *machine, f *frame) *early {
	if a == nil {
		return nil
	}
	m.dialect.Doubt()
	if a.inArguments {
		m.dialect.Part(a.pos, a.how)
	}
	mark, moment := m.specials.mark(), m.specials.watch()
	a.assignments.run(m, f)
	read, sets := m.specials.readSince(moment), a.specials(m)
	if len(read)+len(sets) == 0 {
		return nil
	}
	m.specials.disputeSince(mark, &m.Heap, &a.dispute)
	return &early{&a.dispute, read, sets}
}

// review is called where 2025 runs the assignments. The versions agree from there on if the module has
// left those $ variables alone.
func (e *early) review(m *machine) {
	if e == nil {
		return
	}
	if !m.specials.hold(e.read) || !m.specials.hold(e.sets) {
		m.dialect.Part(e.pos, e.how)
		return
	}
	for _, set := range e.sets {
		m.specials.set(set.id, set.value)
	}
}
