package session

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/viewer/internal/hud"
)

// menu is the open menu, if it has choose.
type menu struct {
	hud.Menu
	choose func(item int)
}

// entry is the text that is being typed, if it has an Action.
type entry struct {
	hud.Target
	text  []rune
	caret int
	// selected has the next key replace all of the text.
	selected bool
}

// in returns the entry as a field shows it, if it is that field's.
func (e *entry) in(action hud.Action, name string) hud.Entry {
	if e.Action != action || e.Name != name {
		return hud.Entry{}
	}
	return hud.Entry{Active: true, Index: e.Index, Before: input.Safe(string(e.text[:e.caret])), After: input.Safe(string(e.text[e.caret:])), Selected: e.selected}
}

// replace puts a text in place of the selection, or else of the characters from one place up to another.
func (e *entry) replace(from, to int, text string) {
	if e.selected {
		from, to = 0, len(e.text)
	}
	from, to = max(0, from), min(to, len(e.text))
	letters := slices.DeleteFunc([]rune(text), unicode.IsControl)
	e.text = slices.Replace(e.text, from, to, letters...)
	e.moveTo(from + len(letters))
}

func (e *entry) moveTo(caret int) { e.caret, e.selected = max(0, min(caret, len(e.text))), false }

// Typing reports whether the keys go to a field or a menu, not to the viewer.
func (s *Session) Typing() bool { return s.entry.Action != hud.NoAction || s.menu.choose != nil }

// Paste puts a text into the field that is being typed in, if any is.
func (s *Session) Paste(text string) {
	if s.entry.Action != hud.NoAction {
		s.entry.replace(s.entry.caret, s.entry.caret, text)
		s.stale = true
	}
}

func (s *Session) beginEntry(target hud.Target, text string) {
	s.entry = entry{Target: target, text: []rune(text), selected: true}
	s.entry.caret = len(s.entry.text)
	s.display.Reveal()
}

// edit begins the typing in a parameter's box.
func (s *Session) edit(box hud.Target) {
	if p, ok := s.parameter(box.Name); ok && box.Index < len(boxTexts(p)) {
		s.beginEntry(box, boxTexts(p)[box.Index])
	}
}

// commit ends the typing, and acts on the text.
func (s *Session) commit() {
	e, text := s.entry, string(s.entry.text)
	s.entry = entry{}
	if e.Action == hud.SaveSet {
		if err := s.saveSet(strings.TrimSpace(text)); err != nil {
			s.say("The set is not saved: " + err.Error())
		}
		return
	}
	p, ok := s.parameter(e.Name)
	texts := boxTexts(p)
	if !ok || e.Index >= len(texts) || text == texts[e.Index] {
		return
	}
	texts[e.Index] = text
	if p.Kind != customizer.TextField {
		texts[e.Index] = strings.Replace(text, ",", ".", 1) // many keypads have a decimal comma
	}
	if v, ok := p.Parse(strings.Join(texts, ",")); ok {
		s.assign(p, v)
	} else {
		s.say(fmt.Sprintf("%q is not a number, so %s stays", text, p.Name))
	}
}

// typeKey acts on a key while a box is being typed in.
func (s *Session) typeKey(key rune) {
	e := &s.entry
	switch key {
	case Escape:
		*e = entry{}
	case Enter:
		s.commit()
	case Tab:
		s.editNext(+1)
	case BackTab:
		s.editNext(-1)
	case Up:
		s.stepEntry(+1)
	case Down:
		s.stepEntry(-1)
	case Left:
		e.moveTo(e.caret - 1)
	case Right:
		e.moveTo(e.caret + 1)
	case Home:
		e.moveTo(0)
	case End:
		e.moveTo(len(e.text))
	case SelectAll:
		e.caret, e.selected = len(e.text), true
	case Backspace:
		e.replace(e.caret-1, e.caret, "")
	case Delete:
		e.replace(e.caret, e.caret+1, "")
	default:
		if key > 0 {
			s.Paste(string(key))
		}
	}
}

// editNext goes on to the next box in the sidebar, or back to the one before.
func (s *Session) editNext(by int) {
	var boxes []hud.Target
	for _, f := range s.fields() {
		if f.Kind == hud.SpinBox || f.Kind == hud.RangeField || f.Kind == hud.TextField {
			for i := range f.Texts {
				boxes = append(boxes, hud.Target{Action: hud.Edit, Name: f.Key, Index: i})
			}
		}
	}
	if at := slices.Index(boxes, s.entry.Target); at >= 0 {
		s.commit()
		s.edit(boxes[(at+by+len(boxes))%len(boxes)])
	}
}

// stepEntry raises or lowers the number that is being typed.
func (s *Session) stepEntry(by float64) {
	box := s.entry.Target
	if p, ok := s.parameter(box.Name); !ok || p.Value.Type != customizer.Number && p.Value.Type != customizer.Vector {
		return
	}
	s.commit()
	p, _ := s.parameter(box.Name)
	s.assignNumber(p, box.Index, stepped(*component(&p.Value, box.Index), by, stepOf(p, box.Index)))
	s.edit(box)
}

// menuKey acts on a key while a menu is open.
func (s *Session) menuKey(key rune) {
	switch key {
	case Escape:
		s.menu = menu{}
	case Enter, ' ':
		s.work(hud.Control{Target: hud.Target{Action: hud.Choose, Index: s.menu.Lit}})
	case Up:
		s.menu.Lit = max(s.menu.Lit-1, 0)
	case Down:
		s.menu.Lit = min(s.menu.Lit+1, len(s.menu.Items)-1)
	}
	s.display.Reveal()
}
