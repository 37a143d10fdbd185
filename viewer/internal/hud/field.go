package hud

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

// FieldKind is the look of a field.
type FieldKind int

// The kinds of field.
const (
	Banner     FieldKind = iota // the sidebar's title, and the button that exports
	SetsField                   // the menu of parameter sets, and the button that saves one
	Heading                     // of a group, which is unfolded if On
	SpinBox                     // a number between a minus and a plus
	RangeField                  // a number over a slider
	CheckBox
	MenuField
	TextField   // a box for each of Texts
	ObjectField // shown if On, and the only one if Changed
)

// Field is a row of the sidebar.
type Field struct {
	Kind FieldKind
	// Key is the Name of its targets.
	Key               string
	Name, Description string
	Texts             []string
	// Share is where a slider stands, from 0 to 1.
	Share float64
	On    bool
	// Changed offers to reset a parameter.
	Changed bool
	Entry   Entry
}

// Entry is the typing in one of a field's boxes, if it is Active.
type Entry struct {
	Active bool
	Index  int
	// Before and After lie on either side of the caret. If Selected, typing replaces both.
	Before, After string
	Selected      bool
}

// Action is what a part of the sidebar is for.
type Action int

// The actions. Index is a box's number for Edit, -1 or 1 for Step, and an item's number for Choose.
const (
	NoAction Action = iota
	Export
	ListSets
	SaveSet
	Fold
	Edit
	Step
	Slide
	Toggle
	List
	Reset
	Hide
	Isolate
	Choose
	Scroll
)

// Target tells one part of the sidebar from the others.
type Target struct {
	Action Action
	Name   string
	Index  int
}

// Lengths in points.
const (
	boxHeight, boxGap, boxInset = 24.0, 5.0, 7.0
	nameHeight, noteHeight      = 17.0, 15.0
	knobRadius                  = 7.5
)

// part is a piece of a field that can be clicked.
type part struct {
	Target
	x, y, width float64
}

// plan is where the pieces of a field go.
type plan struct {
	names, notes          []string
	nameX, notesY, height float64
	parts                 []part
}

func (t *typesetter) plan(f Field, width float64) plan {
	const top, mostNames, mostNotes = 6, 3, 8
	p, right := plan{nameX: padding}, width-padding
	add := func(action Action, index int, x, y, width float64) {
		p.parts = append(p.parts, part{Target{action, f.Key, index}, x, y, width})
	}
	// beside adds a part to the first line, from the right.
	beside := func(action Action, index int, width float64) {
		right -= width
		add(action, index, right, top, width)
	}
	switch f.Kind {
	case Banner:
		beside(Export, 0, 88)
	case SetsField:
		beside(SaveSet, 0, 56)
		add(ListSets, 0, padding, top, right-padding-boxGap)
	case Heading:
		p.nameX += 15
		add(Fold, 0, 0, top, width)
	case SpinBox:
		beside(Step, 1, 20)
		beside(Edit, 0, 56)
		beside(Step, -1, 20)
	case RangeField:
		beside(Edit, 0, 56)
	case CheckBox:
		beside(Toggle, 0, 18)
	case ObjectField:
		p.nameX += 26
		beside(Isolate, 0, 46)
		add(Hide, 0, padding, top, right-padding)
	}
	if f.Changed && f.Kind != ObjectField {
		add(Reset, 0, right-22, top, 22)
	}
	p.names = t.wrap(strong, f.Name, right-22-p.nameX, mostNames)
	p.notesY = top + boxHeight + nameHeight*float64(len(p.names)-1)
	p.height = p.notesY
	if f.Description != "" {
		p.notes = t.wrap(small, f.Description, width-2*padding, mostNotes)
		p.height += noteHeight*float64(len(p.notes)) + 5
	}
	if action, below := map[FieldKind]Action{RangeField: Slide, MenuField: List, TextField: Edit}[f.Kind]; below {
		pitch := (width - 2*padding + boxGap) / float64(len(f.Texts))
		for i := range f.Texts {
			add(action, i, padding+pitch*float64(i), p.height, pitch-boxGap)
		}
		p.height += boxHeight
	}
	if f.Kind != ObjectField && f.Kind != RangeField {
		p.height += top
	}
	return p
}

func (t *typesetter) field(f Field, p plan, width float64) canvas {
	c, look, ink := t.canvas(width, p.height), strong, dark
	switch f.Kind {
	case Banner:
		look = title
	case Heading:
		c.box(1, 3, width-1, p.height-6, 0, shade)
	case ObjectField:
		look = plain
		if !f.On {
			ink = muted
		}
	}
	for i, line := range p.names {
		c.text(look, p.nameX, p.notesY-boxHeight/2-nameHeight*float64(len(p.names)-1-i), ink, line)
	}
	for i, line := range p.notes {
		c.text(small, padding, p.notesY+noteHeight*(float64(i)+0.55), muted, line)
	}
	for _, at := range p.parts {
		c.part(f, at)
	}
	return c
}

func (c canvas) part(f Field, p part) {
	y := p.y + boxHeight/2
	middle := geom.V2(p.x+p.width/2, y)
	switch p.Action {
	case Export:
		c.button(p, "Export STL", true)
	case SaveSet:
		c.button(p, "Save", f.Entry.Active)
	case Isolate:
		c.button(p, "Only", f.Changed)
	case Fold:
		c.chevron(geom.V2(padding+4, y), f.On)
		c.text(small, p.width-padding-c.width(small, f.Texts[0]), y, muted, f.Texts[0])
	case Edit, List, ListSets:
		c.textBox(f, p)
	case Step:
		c.line(middle.Add(geom.V2(-4, 0)), middle.Add(geom.V2(4, 0)), 1.6, muted)
		if p.Index > 0 {
			c.line(middle.Add(geom.V2(0, -4)), middle.Add(geom.V2(0, 4)), 1.6, muted)
		}
	case Slide:
		c.track(p.x+knobRadius, y, p.width-2*knobRadius, f.Share, nil)
	case Toggle, Hide:
		c.checkBox(geom.V2(p.x+9, y), f.On)
	case Reset:
		around := func(degrees float64) geom.Vec2 {
			sin, cos := geom.SinCos(degrees)
			return middle.Add(geom.V2(cos, sin).Scale(4.5))
		}
		for degrees := -140.0; degrees < 140; degrees += 20 {
			c.line(around(degrees), around(degrees+24), 1.5, accent)
		}
		c.fill(accent, middle.Add(geom.V2(-6, -6)), middle.Add(geom.V2(-6, -0.5)), middle.Add(geom.V2(-0.5, -0.5)))
	}
}

func (c canvas) frame(p part, border, inside figure.Ink) {
	c.box(p.x, p.y, p.width, boxHeight, 5, border)
	c.box(p.x+1, p.y+1, p.width-2, boxHeight-2, 4, inside)
}

func (c canvas) button(p part, label string, lit bool) {
	border, inside, ink := rule, paper, dark
	if lit {
		border, inside, ink = accent, accent, paper
	}
	c.frame(p, border, inside)
	c.text(plain, p.x+(p.width-c.width(plain, label))/2, p.y+boxHeight/2, ink, label)
}

func (c canvas) textBox(f Field, p part) {
	x, y, room := p.x+boxInset, p.y+boxHeight/2, p.width-2*boxInset
	if e := f.Entry; e.Active && e.Index == p.Index {
		c.frame(p, accent, paper)
		before := c.shorten(plain, e.Before, room)
		caret := c.width(plain, before)
		if e.Selected {
			c.box(x-1, p.y+4, caret+2, boxHeight-8, 2, accent.Faded(0.25))
		}
		c.text(plain, x, y, dark, before+e.After[:c.fitting(plain, e.After, room-caret)])
		c.box(x+caret, p.y+4, 1, boxHeight-8, 0, dark)
		return
	}
	c.frame(p, rule, paper)
	if p.Action != Edit {
		c.chevron(geom.V2(p.x+p.width-13, y), true)
		room -= 16
	}
	c.text(plain, x, y, dark, c.truncate(plain, f.Texts[p.Index], room))
}

func (c canvas) checkBox(at geom.Vec2, on bool) {
	if !on {
		c.box(at.X-8, at.Y-8, 16, 16, 4, muted.Faded(0.7))
		c.box(at.X-7, at.Y-7, 14, 14, 3, paper)
		return
	}
	c.box(at.X-8, at.Y-8, 16, 16, 4, accent)
	c.line(at.Add(geom.V2(-4.3, 0)), at.Add(geom.V2(-0.8, 3.8)), 2, paper)
	c.line(at.Add(geom.V2(-1.8, 3.6)), at.Add(geom.V2(4.4, -3.6)), 2, paper)
}

// chevron points down, or else to the right.
func (c canvas) chevron(at geom.Vec2, down bool) {
	ahead, aside := geom.V2(2, 0), geom.V2(0, 4)
	if down {
		ahead, aside = geom.V2(0, 2), geom.V2(4, 0)
	}
	c.line(at.Sub(ahead).Sub(aside), at.Add(ahead), 1.6, muted)
	c.line(at.Sub(ahead).Add(aside), at.Add(ahead), 1.6, muted)
}
