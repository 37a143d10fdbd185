package session

import (
	"math"
	"time"
	"unicode"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/viewer/internal/hud"
	"github.com/hewn3d/hewn/viewer/internal/model"
	"github.com/hewn3d/hewn/viewer/internal/orbit"
)

// The keys that type no character.
const (
	Escape rune = -1 - iota
	Left
	Right
	Up
	Down
	Home
	End
	Enter
	Tab
	BackTab
	Backspace
	Delete
	SelectAll
	F1
	F5
)

// The names of the sliders.
const timeSlider, sectionSlider = "Time", "Section"

var help = hud.Card{Title: "Mouse and keys", Rows: []hud.Row{
	{Name: "Orbit", Value: "Drag"}, {Name: "Pan", Value: "Right drag, or Shift and drag"}, {Name: "Zoom to the cursor", Value: "Wheel"},
	{Name: "Inspect a point; two give a distance", Value: "Click"}, {Name: "Send a probe ray through the cursor", Value: "P"},
	{Name: "Clear points, probe and warnings", Value: "Esc"}, {},
	{Name: "Choose a view", Value: "1 to 7"}, {Name: "Shallower, deeper tree", Value: "[  ]  or  ↓  ↑"}, {},
	{Name: "Fit; back to the scene's camera", Value: "F;  0"}, {Name: "Next, previous standard view", Value: "V,  Shift V"},
	{Name: "Orthographic or perspective", Value: "O"}, {},
	{Name: "Section on or off", Value: "X"}, {Name: "Next axis; other side", Value: "A;  I"}, {Name: "Move the section", Value: "Comma, full stop"}, {},
	{Name: "Play the motion; step through it", Value: "Space;  ←  →"}, {Name: "Go to the next contact", Value: "N"}, {},
	{Name: "Customizer and objects; export the mesh", Value: "T;  E"}, {Name: "In a field: accept; next; cancel; step", Value: "Enter;  Tab;  Esc;  ↓  ↑"}, {},
	{Name: "Grid; panels", Value: "G;  U"}, {Name: "Save a screenshot; print the camera", Value: "S;  C"},
	{Name: "Reload; quit", Value: "R;  Q"}, {Name: "Open another file", Value: "Drop it on the window"},
}}

// Key acts on a character that was typed, or on one of the other keys.
func (s *Session) Key(key rune) {
	const step = 0.02
	s.stale = true
	if s.menu.choose != nil {
		s.menuKey(key)
		return
	}
	if s.Typing() {
		s.typeKey(key)
		return
	}
	switch unicode.ToLower(key) {
	case '1', '2', '3', '4', '5', '6', '7':
		s.setView(model.View(key - '1'))
	case '[', '-', Down:
		s.stepDepth(-1)
	case ']', '+', '=', Up:
		s.stepDepth(+1)
	case 'f':
		s.fit(s.camera)
	case '0', Home:
		s.home()
	case 'v':
		s.stepStandard(map[rune]int{'v': 1, 'V': -1}[key])
	case 'o':
		s.toggleOrthographic()
	case 'x':
		s.toggleSection()
	case 'a':
		s.cutAcross((s.section.axis + 1) % 3)
	case 'i':
		s.section.sign = -s.section.sign
		s.redraw()
	case ',':
		s.slideSection(s.section.share - step)
	case '.':
		s.slideSection(s.section.share + step)
	case ' ':
		s.togglePlay()
	case Left:
		s.seek(s.time - step)
	case Right:
		s.seek(s.time + step)
	case 'n':
		s.nextContact()
	case 'p':
		s.sendProbe()
	case Escape:
		s.help, s.warnings, s.faults[exporting] = false, nil, nil
		s.clearMarks()
	case 'g':
		s.noGrid = !s.noGrid
		s.redraw()
	case 'u':
		s.bare = !s.bare
	case 'h', '?', F1:
		s.help = !s.help
	case 't':
		s.toggleSidebar()
	case 'e':
		s.exportDue = true
	case 's':
		s.screenshot()
	case 'c':
		s.host.Print(orbit.Text(s.lens(), s.pole))
		s.say("The camera is printed, and on the clipboard")
	case 'r', F5:
		s.load()
	case 'q':
		s.host.Quit()
	}
}

func (s *Session) seek(t float64) {
	s.played = time.Time{}
	s.setTime(t)
}

func (s *Session) togglePlay() {
	if !s.played.IsZero() || s.model == nil || !s.model.Moves {
		s.played = time.Time{}
		return
	}
	s.played = time.Now()
	if s.time == 1 {
		s.setTime(0)
	}
}

// nextContact goes to the first contact after the present time, or else to the first of all.
func (s *Session) nextContact() {
	first, next := math.Inf(1), math.Inf(1)
	for _, contact := range s.contacts {
		first = min(first, contact.Time)
		if contact.Time > s.time {
			next = min(next, contact.Time)
		}
	}
	if next <= 1 {
		s.seek(next)
	} else if first <= 1 {
		s.seek(first)
	}
}

// grip is what a held button does.
type grip int

const (
	free grip = iota
	clicking
	orbiting
	panning
	onPanel
)

type mouse struct {
	at      geom.Vec2
	grip    grip
	start   geom.Vec2
	control hud.Control
}

// Press starts a drag where the mouse is: one that pans, or else one that orbits or works a control.
func (s *Session) Press(pan bool) {
	m := &s.mouse
	control, found := s.display.At(m.at)
	m.start = m.at
	dismissing := s.menu.choose != nil
	if pan {
		control = hud.Control{}
	}
	s.work(control)
	switch {
	case dismissing:
		m.grip = free
	case pan:
		m.grip = panning
	case found:
		m.grip, m.control = onPanel, control
		if control.Tab >= 0 {
			s.setView(model.View(control.Tab))
		}
		s.Move(m.at)
	default:
		m.grip = clicking
	}
}

// Move follows the mouse to a place given in pixels.
func (s *Session) Move(to geom.Vec2) {
	const slack, degreesPerPoint = 4, 0.4
	m := &s.mouse
	from := m.at
	m.at = to
	if m.grip == clicking && to.Sub(m.start).Len() > slack*s.scale {
		m.grip, from = orbiting, m.start
	}
	switch {
	case m.grip == orbiting:
		turn := to.Sub(from).Scale(degreesPerPoint / s.scale)
		s.move(orbit.Turn(s.camera, s.pole, turn.X, turn.Y))
	case m.grip == panning:
		s.move(orbit.Pan(s.camera, s.place(from), s.place(to), s.aspect()))
	case m.grip == onPanel && m.control.Slider == timeSlider:
		s.seek(m.control.Value(to))
	case m.grip == onPanel && m.control.Slider == sectionSlider:
		s.slideSection(m.control.Value(to))
	case m.grip == onPanel && m.control.Action == hud.Slide:
		s.slide(m.control.Name, m.control.Value(to))
	case m.grip == onPanel && m.control.Action == hud.Scroll:
		s.display.ScrollTo(m.control.Value(to))
		s.stale = true
	case s.menu.choose != nil:
		if item, _ := s.display.At(to); item.Action == hud.Choose && item.Index != s.menu.Lit && item.Index < len(s.menu.Items) {
			s.menu.Lit, s.stale = item.Index, true
		}
	}
}

// Release ends a drag. One that went nowhere is a click.
func (s *Session) Release() {
	if s.mouse.grip == clicking {
		s.pick(s.mouse.at)
	}
	s.mouse.grip = free
}

// Scroll zooms in toward the mouse by a number of the wheel's notches, or moves the sidebar under it.
func (s *Session) Scroll(notches float64) {
	if open := s.menu.choose != nil; open || s.size != s.window && s.mouse.at.X >= float64(s.size.X) {
		s.display.ScrollBy(notches, open)
		s.stale = true
		return
	}
	s.move(orbit.Zoom(s.camera, s.place(s.mouse.at), s.aspect(), math.Pow(1.15, max(-10, min(10, notches)))))
}
