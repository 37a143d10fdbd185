package session

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/viewer/internal/hud"
)

// objectsGroup is the key of the list of objects, which no group of parameters can have.
const objectsGroup = "\nObjects"

var fieldKinds = map[customizer.Kind]hud.FieldKind{
	customizer.SpinBox: hud.SpinBox, customizer.Slider: hud.RangeField, customizer.CheckBox: hud.CheckBox,
	customizer.Menu: hud.MenuField, customizer.TextField: hud.TextField, customizer.VectorField: hud.TextField,
}

// sidebarWidth returns the pixels that the customizer takes from the window. Until the user decides, it
// is shown if there is something to change and room for it.
func (s *Session) sidebarWidth() int {
	const narrowest, widest, leastWindow = 230, 330, 560 // points
	points := float64(s.window.X) / s.scale
	shown := (len(s.parameters) > 0 || len(s.objects) > 1) && points >= leastWindow
	if s.sidebarWanted != nil {
		shown = *s.sidebarWanted
	}
	if !shown || s.bare {
		return 0
	}
	return max(0, min(int(max(narrowest, min(0.3*points, widest))*s.scale), s.window.X-1))
}

func (s *Session) toggleSidebar() {
	s.sidebarWanted = new(s.sidebarWidth() == 0)
	s.bare = false
}

// sidebar returns what the customizer shows.
func (s *Session) sidebar() hud.Sidebar {
	bar := hud.Sidebar{Width: s.window.X - s.size.X, Menu: s.menu.Menu}
	if bar.Width == 0 {
		return bar
	}
	bar.Head = []hud.Field{{Kind: hud.Banner, Name: "Customizer"}}
	if len(s.parameters) > 0 {
		bar.Head = append(bar.Head, hud.Field{Kind: hud.SetsField, Texts: []string{input.Safe(s.setLabel())}, Entry: s.entry.in(hud.SaveSet, "")})
	} else if len(s.objects) <= 1 {
		bar.Head[0].Description = "This model has no parameters, and no separate objects."
	}
	bar.Fields = s.fields()
	return bar
}

// fields lists the parameters by group, those without one first, and then the objects.
func (s *Session) fields() (fields []hud.Field) {
	groups, members := []string{""}, map[string][]hud.Field{}
	for _, p := range s.parameters {
		if !slices.Contains(groups, p.Group) {
			groups = append(groups, p.Group)
		}
		members[p.Group] = append(members[p.Group], s.field(s.current(p)))
	}
	if len(s.objects) > 1 {
		groups = append(groups, objectsGroup)
		alone := s.shownObjects() == 1
		for i, key := range s.objects {
			on := !s.hiddenObjects[key]
			members[objectsGroup] = append(members[objectsGroup], hud.Field{Kind: hud.ObjectField, Key: key, Name: input.Safe(s.whole.Scene.ObjectName(i)), On: on, Changed: on && alone})
		}
	}
	for _, group := range groups {
		if group != "" {
			count := []string{strconv.Itoa(len(members[group]))}
			fields = append(fields, hud.Field{Kind: hud.Heading, Key: group, Name: input.Safe(strings.TrimSpace(group)), Texts: count, On: !s.folded[group]})
		}
		if !s.folded[group] {
			fields = append(fields, members[group]...)
		}
	}
	return fields
}

func (s *Session) field(p customizer.Parameter) hud.Field {
	f := hud.Field{
		Kind: fieldKinds[p.Kind], Key: p.Name, Name: input.Safe(p.Name), Description: input.Safe(p.Description),
		On: p.Value.Bool, Changed: p.Value != p.Default, Entry: s.entry.in(hud.Edit, p.Name),
	}
	for _, text := range boxTexts(p) {
		f.Texts = append(f.Texts, input.Safe(text))
	}
	if p.Kind == customizer.Slider && p.Max > p.Min {
		f.Share = max(0, min(1, (p.Value.Number-p.Min)/(p.Max-p.Min)))
	}
	return f
}

// boxTexts returns what each of a parameter's boxes holds.
func boxTexts(p customizer.Parameter) (texts []string) {
	if i := chosen(p); i >= 0 {
		return []string{p.Choices[i].Label}
	}
	if p.Kind != customizer.VectorField {
		return []string{p.Value.String()}
	}
	for _, x := range p.Value.Vector[:p.Value.Len] {
		texts = append(texts, numeral(x))
	}
	return texts
}

func chosen(p customizer.Parameter) int {
	return slices.IndexFunc(p.Choices, func(c customizer.Choice) bool { return c.Value == p.Value })
}

// work acts on a press of a control. That ends any typing, and closes the menu.
func (s *Session) work(c hud.Control) {
	s.stale = true
	if open := s.menu; open.choose != nil {
		s.menu = menu{}
		if c.Action == hud.Choose && c.Index < len(open.Items) {
			open.choose(c.Index)
		}
		return
	}
	naming := s.entry.Action == hud.SaveSet
	if naming && c.Action != hud.SaveSet && c.Action != hud.ListSets {
		s.entry = entry{}
	}
	if s.entry.Action != hud.NoAction && (c.Target == s.entry.Target && !naming || c.Action == hud.ListSets && naming) {
		s.entry.selected = !s.entry.selected
		s.entry.caret = len(s.entry.text)
		return
	}
	s.commit()
	switch c.Action {
	case hud.Export:
		s.exportDue = true
	case hud.ListSets:
		s.listSets(c)
		s.display.Reveal()
	case hud.SaveSet:
		if !naming {
			s.beginEntry(c.Target, cmp.Or(s.set, "New set"))
		}
	case hud.Fold:
		s.folded[c.Name] = !s.folded[c.Name]
	case hud.Hide:
		s.hiddenObjects[c.Name] = !s.hiddenObjects[c.Name]
		s.applyHiding()
	case hud.Isolate:
		s.isolate(c.Name)
	default:
		if p, ok := s.parameter(c.Name); ok {
			s.workParameter(c, p)
		}
	}
}

func (s *Session) workParameter(c hud.Control, p customizer.Parameter) {
	switch c.Action {
	case hud.Edit:
		s.edit(c.Target)
	case hud.Step:
		s.assignNumber(p, 0, stepped(p.Value.Number, float64(c.Index), stepOf(p, 0)))
	case hud.Toggle:
		s.assign(p, customizer.Value{Type: customizer.Bool, Bool: !p.Value.Bool})
	case hud.Reset:
		s.assign(p, p.Default)
	case hud.List:
		s.menu = menu{Menu: hud.Menu{From: c, Lit: max(0, chosen(p))}, choose: func(i int) { s.assign(s.current(p), p.Choices[i].Value) }}
		for _, choice := range p.Choices {
			s.menu.Items = append(s.menu.Items, input.Safe(choice.Label))
		}
		s.display.Reveal()
	}
}

// slide sets a parameter to the step that is nearest to a share of its range.
func (s *Session) slide(name string, share float64) {
	if p, ok := s.parameter(name); ok && p.Kind == customizer.Slider {
		step := stepOf(p, 0)
		s.assignNumber(p, 0, stepped(p.Min, math.Round(share*(p.Max-p.Min)/step), step))
		s.stale = true
	}
}
