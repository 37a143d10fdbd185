//go:build cgo

package viewer

import (
	"strings"
	"unicode"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/hewn3d/hewn/viewer/internal/session"
)

var specialKeys = map[glfw.Key]rune{
	glfw.KeyEscape: session.Escape, glfw.KeyLeft: session.Left, glfw.KeyRight: session.Right,
	glfw.KeyUp: session.Up, glfw.KeyDown: session.Down, glfw.KeyHome: session.Home, glfw.KeyEnd: session.End,
	glfw.KeyEnter: session.Enter, glfw.KeyKPEnter: session.Enter, glfw.KeyTab: session.Tab,
	glfw.KeyBackspace: session.Backspace, glfw.KeyDelete: session.Delete, glfw.KeyF1: session.F1, glfw.KeyF5: session.F5,
}

// keyboard passes keys to the session. The viewer's keys go by the letters that a Latin layout gives them,
// wherever it has those. In any other script they go by their places on a US keyboard.
type keyboard struct {
	window *window
	// place is what the last key to be pressed types on a US keyboard, or 0.
	place rune
}

// press is called before typed for a key that gives a character.
func (k *keyboard) press(_ *glfw.Window, key glfw.Key, scancode int, action glfw.Action, held glfw.ModifierKey) {
	k.place = 0
	if action == glfw.Release {
		return
	}
	s, shifted := k.window.session, held&glfw.ModShift != 0
	switch special, isSpecial := specialKeys[key]; {
	case key == glfw.KeyTab && shifted:
		s.Key(session.BackTab)
	case isSpecial:
		s.Key(special)
	case key < glfw.KeySpace || key > glfw.KeyGraveAccent: // within these, GLFW's codes are ASCII
	case held&(glfw.ModControl|glfw.ModSuper) != 0 && held&glfw.ModAlt == 0:
		k.command(key, scancode)
	case shifted:
		k.place = rune(key)
	default:
		k.place = unicode.ToLower(rune(key))
	}
}

// command acts on a key with Ctrl, or with Cmd.
func (k *keyboard) command(key glfw.Key, scancode int) {
	name := string(rune(key))
	if latinLayout() {
		name = glfw.GetKeyName(key, scancode)
	}
	switch s := k.window.session; strings.ToLower(name) {
	case "a":
		s.Key(session.SelectAll)
	case "v":
		s.Paste(glfw.GetClipboardString())
	}
}

func (k *keyboard) typed(_ *glfw.Window, char rune) {
	s := k.window.session
	// Greek and Hebrew have punctuation on some of the letters' keys, but so have Dvorak and AZERTY.
	if k.place != 0 && !s.Typing() && (otherScript(char) || unicode.IsLetter(k.place) && !latinLayout()) {
		char = k.place
	}
	s.Key(char)
}

func otherScript(char rune) bool { return !unicode.In(char, unicode.Latin, unicode.Common) }

// latinLayout judges the layout that is in use by a key of its home row.
func latinLayout() bool { return !strings.ContainsFunc(glfw.GetKeyName(glfw.KeyG, 0), otherScript) }
