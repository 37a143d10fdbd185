package hud

import (
	"cmp"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

// Lengths in points.
const (
	padding, lineHeight = 13.0, 20.0
	// trackStart and trackEnd are the room on either side of a slider's track.
	trackStart, trackEnd    = 92, 84
	ruleHeight, swatchWidth = 11, 19
	longestValue            = 300
)

// tableSize returns the least room that a card needs.
func (t *typesetter) tableSize(card Card) geom.Vec2 {
	size := geom.V2(min(t.width(title, card.Title), longestValue)+2*padding, 44)
	for _, row := range card.Rows {
		size.X = max(size.X, t.width(plain, row.Name)+min(t.width(strong, row.Value), longestValue)+swatchWidth+2*padding)
		size.Y += lineHeight
		if row.Name == "" {
			size.Y += ruleHeight - lineHeight
		}
	}
	return size
}

func (t *typesetter) table(card Card, width float64) canvas {
	c, y := t.card(width, t.tableSize(card).Y, rule), 35.0
	c.text(title, padding, 21, dark, t.shorten(title, card.Title, longestValue))
	for _, row := range card.Rows {
		switch {
		case row.Name == "":
			c.box(padding, y+5, width-2*padding, 1, 0, rule.Faded(0.6))
			y += ruleHeight - lineHeight
		case row.Swatch != figure.Ink{}:
			c.box(padding, y+4, 12, 12, 3, row.Swatch)
			c.text(plain, padding+swatchWidth, y+lineHeight/2, dark, row.Name)
		default:
			value := t.shorten(strong, row.Value, longestValue)
			c.text(plain, padding, y+lineHeight/2, muted, row.Name)
			c.text(strong, width-padding-t.width(strong, value), y+lineHeight/2, dark, value)
		}
		y += lineHeight
	}
	return c
}

func (t *typesetter) slider(s Slider, width float64) canvas {
	const middle = 17
	c, length := t.card(width, 2*middle, rule), width-trackStart-trackEnd
	c.text(strong, padding, middle, dark, s.Name)
	c.text(plain, width-padding-t.width(plain, s.Reading), middle, dark, s.Reading)
	c.track(trackStart, middle, length, s.Value, s.Marks)
	return c
}

// track draws a slider that starts at x, with its knob and marks at shares of its length.
func (c canvas) track(x, y, length, share float64, marks []float64) {
	c.box(x-2, y-2, length+4, 4, 2, rule)
	c.box(x-2, y-2, share*length+4, 4, 2, accent)
	for _, mark := range marks {
		c.box(x+mark*length-1.5, y-10, 3, 20, 1.5, alarming)
	}
	knob := geom.V2(x+share*length, y)
	c.disc(knob, knobRadius, accent)
	c.disc(knob, 4.5, paper)
}

func (t *typesetter) alert(a Alert, width float64) canvas {
	ink, most := alarming, 10
	if a.Mild {
		ink, most = warning, 4
	}
	lines := t.wrap(code, a.Text, width-3*padding, most)
	c := t.card(width, 45+lineHeight*float64(len(lines)), ink)
	c.text(title, padding, 21, ink, a.Title)
	for i, line := range lines {
		c.text(code, padding, 45+lineHeight*float64(i), dark, line)
	}
	return c
}

func (t *typesetter) status(content Content, room float64) canvas {
	const middle, dots = 17, 12
	start, text := padding, t.shorten(plain, content.Status, min(room-2*padding-26, 700))
	if content.Busy {
		start += 26
	}
	c := t.card(start+t.width(plain, text)+padding, 2*middle, rule)
	c.text(plain, start, middle, dark, text)
	for i := 0; i < dots && content.Busy; i++ {
		sin, cos := geom.SinCos(360 * float64(i) / dots)
		ink := accent.Faded(1 - float32((content.Ticks+dots-i)%dots)/dots)
		if content.Progress > 0 {
			ink = rule
			if float64(i) < content.Progress*dots {
				ink = accent
			}
		}
		c.disc(geom.V2(padding+8+7.5*sin, middle-7.5*cos), 1.7, ink)
	}
	return c
}

func (t *typesetter) dot(ink figure.Ink) canvas {
	c := t.canvas(12, 12)
	c.disc(geom.V2(6, 6), 5.5, paper)
	c.disc(geom.V2(6, 6), 4, ink)
	return c
}

func (t *typesetter) tag(mark Mark) canvas {
	text := t.shorten(strong, mark.Label, longestValue)
	width := t.width(strong, text) + 16
	c := t.canvas(width, 22)
	c.box(0, 0, width, 22, 6, mark.Ink)
	c.text(strong, 8, 11, paper, text)
	return c
}

// axes draws the directions of X, Y and Z as the camera sees them.
func (t *typesetter) axes(camera scene.Camera) canvas {
	const radius, arm = 50, 36
	c, center := t.canvas(2*radius, 2*radius), geom.V2(radius, radius)
	right, up, forward := camera.Axes()
	inks, order := [3]figure.Ink{figure.Hex(0xd9483b), figure.Hex(0x3d9e4f), figure.Hex(0x3478d6)}, []int{0, 1, 2}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(forward.At(b), forward.At(a)) })
	for _, axis := range order {
		tip, name := center.Add(geom.V2(right.At(axis), -up.At(axis)).Scale(arm)), "XYZ"[axis:axis+1]
		c.line(center, tip, 2.2, inks[axis])
		c.disc(tip, 9.5, inks[axis])
		c.text(strong, tip.X-t.width(strong, name)/2, tip.Y, paper, name)
	}
	return c
}
