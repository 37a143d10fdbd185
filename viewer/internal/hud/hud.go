// Package hud lays out and draws the panels over the model, and finds the controls under the mouse.
package hud

import (
	"fmt"
	"image"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

// margin is the room, in points, between panels and around them.
const margin = 12

// Content is what the panels say.
type Content struct {
	// Bare leaves out the tabs, the left column, the sliders and the axes.
	Bare bool
	Tabs []string
	Tab  int
	// Left and Right are columns of cards. Middle, if it has rows, lies over everything.
	Left, Right []Card
	Middle      Card
	Sliders     []Slider
	Marks       []Mark
	Camera      scene.Camera
	// Status is a line at the bottom. If Busy, it has a ring that is Progress full, or spins by Ticks.
	Status   string
	Busy     bool
	Progress float64
	Ticks    int
	Alert    Alert
	Sidebar  Sidebar
}

// Card is a table under a title.
type Card struct {
	Title string
	Rows  []Row
}

// Row is a name with a value, or with a swatch of colour. With no name it is a rule.
type Row struct {
	Name, Value string
	Swatch      figure.Ink
}

// Slider is a value from 0 to 1 that can be dragged.
type Slider struct {
	Name, Reading string
	Value         float64
	Marks         []float64
}

// Mark is a dot at a pixel, which may have a label.
type Mark struct {
	At    image.Point
	Ink   figure.Ink
	Label string
}

// Alert is a message that must be seen, if it has Text.
type Alert struct {
	Title, Text string
	// Mild tells a warning from an error.
	Mild bool
}

// Control is something to click or drag: a tab, a slider, a part of the sidebar, or just a panel.
type Control struct {
	Tab    int    // -1 if it is none
	Slider string // its name
	Target
	area  image.Rectangle
	track [2]float64
}

// Value returns a slider's value for the mouse at a pixel.
func (c Control) Value(at geom.Vec2) float64 {
	along := at.X
	if c.Action == Scroll {
		along = at.Y
	}
	return max(0, min(1, (along-c.track[0])/max(1, c.track[1]-c.track[0])))
}

// Middle returns the pixel in the middle of a control.
func (c Control) Middle() geom.Vec2 {
	return geom.V2(float64(c.area.Min.X+c.area.Max.X)/2, float64(c.area.Min.Y+c.area.Max.Y)/2)
}

// Display draws panels, each only when what it says has changed. The zero value is ready.
type Display struct {
	*typesetter
	drawn, before map[string]*image.RGBA
	sprites       []figure.Sprite
	controls      []Control
	scroll        scrolling
}

// At returns the control at a pixel of the last layout.
func (d *Display) At(at geom.Vec2) (Control, bool) {
	for _, c := range d.controls {
		if image.Pt(int(at.X), int(at.Y)).In(c.area) {
			return c, true
		}
	}
	return Control{}, false
}

// panel returns the picture that a key stands for.
func (d *Display) panel(key string, draw func() canvas) *image.RGBA {
	if d.drawn[key] == nil {
		d.drawn[key] = d.before[key]
		if d.drawn[key] == nil {
			d.drawn[key] = draw().picture
		}
	}
	return d.drawn[key]
}

// put places a picture so that its point at the given shares of its size lies at a pixel.
func (d *Display) put(picture *image.RGBA, x, y int, shareX, shareY float64) image.Rectangle {
	size := picture.Rect.Size()
	at := image.Pt(x-int(shareX*float64(size.X)), y-int(shareY*float64(size.Y)))
	d.sprites = append(d.sprites, figure.Sprite{Image: picture, At: at})
	return picture.Rect.Add(at)
}

func (d *Display) pixels(points float64) int { return int(points*d.scale + 0.5) }

// Lay returns the panels for a picture of a size in pixels, with scale pixels to the point.
func (d *Display) Lay(c Content, size image.Point, scale float64) []figure.Sprite {
	if d.typesetter == nil || d.scale != scale {
		d.typesetter, d.drawn = newTypesetter(scale), nil
	}
	d.before, d.drawn, d.sprites, d.controls = d.drawn, map[string]*image.RGBA{}, nil, nil
	gap, width := d.pixels(margin), float64(size.X)/scale
	for _, mark := range c.Marks {
		d.put(d.panel(fmt.Sprint("dot", mark.Ink), func() canvas { return d.dot(mark.Ink) }), mark.At.X, mark.At.Y, 0.5, 0.5)
		if mark.Label != "" {
			d.put(d.panel(fmt.Sprint("tag", mark.Ink, mark.Label), func() canvas { return d.tag(mark) }), mark.At.X, mark.At.Y-d.pixels(9), 0.5, 1)
		}
	}
	top, bottom := gap, size.Y-gap
	if !c.Bare {
		top = d.layTabs(c, size.X/2, gap, width) + gap
		d.layColumn(c.Left, gap, top, 0)
		if axes := d.axes(c.Camera).picture; len(c.Left) == 0 || d.controls[len(d.controls)-1].area.Max.Y < size.Y-axes.Rect.Dy() {
			d.put(axes, gap/2, size.Y-gap/2, 0, 1)
		}
		for _, s := range c.Sliders {
			span := max(260, min(520, width-400))
			area := d.put(d.panel(fmt.Sprint(s, span), func() canvas { return d.slider(s, span) }), size.X/2, bottom, 0.5, 1)
			track := [2]float64{float64(area.Min.X) + trackStart*scale, float64(area.Max.X) - trackEnd*scale}
			d.controls, bottom = append(d.controls, Control{Tab: -1, Slider: s.Name, area: area, track: track}), area.Min.Y-gap/2
		}
	}
	d.layColumn(c.Right, size.X-gap, top, 1)
	if c.Alert.Text != "" {
		bottom = d.put(d.panel(fmt.Sprint(c.Alert, width), func() canvas { return d.alert(c.Alert, max(min(420, width-2*margin), min(760, width-300))) }), size.X/2, bottom, 0.5, 1).Min.Y - gap/2
	}
	if c.Status != "" {
		status := d.panel(fmt.Sprint(c.Status, c.Busy, c.Progress, c.Ticks, width), func() canvas { return d.status(c, width-2*margin) })
		if corner := status.Rect.Add(size.Sub(status.Rect.Max).Sub(image.Pt(gap, gap))); !d.covers(corner) {
			bottom = size.Y - gap
		}
		d.put(status, size.X-gap, bottom, 1, 1)
	}
	if c.Sidebar.Width > 0 {
		d.laySidebar(c.Sidebar, image.Rect(size.X, 0, size.X+c.Sidebar.Width, size.Y))
	}
	if len(c.Middle.Rows) > 0 {
		d.put(d.panel(fmt.Sprint(c.Middle), func() canvas { return d.table(c.Middle, d.tableSize(c.Middle).X) }), (size.X+c.Sidebar.Width)/2, size.Y/2, 0.5, 0.5)
	}
	return d.sprites
}

// covers reports whether anything has been put in an area.
func (d *Display) covers(area image.Rectangle) bool {
	return slices.ContainsFunc(d.sprites, func(s figure.Sprite) bool { return s.Image.Rect.Add(s.At).Overlaps(area) })
}

func (d *Display) layColumn(cards []Card, x, y int, side float64) {
	width := 210.0
	for _, card := range cards {
		width = max(width, d.tableSize(card).X)
	}
	for _, card := range cards {
		area := d.put(d.panel(fmt.Sprint(card, width), func() canvas { return d.table(card, width) }), x, y, side, 0)
		d.controls, y = append(d.controls, Control{Tab: -1, area: area}), area.Max.Y+d.pixels(margin*0.7)
	}
}

// layTabs returns the lower edge of the tabs. In a narrow window only the chosen one has its name.
func (d *Display) layTabs(c Content, x, y int, room float64) int {
	const height, inset, numberWidth = 36, 4, 15
	var names []string
	var edges []float64
	for _, all := range []bool{true, false} {
		names, edges = nil, []float64{inset}
		for i, name := range c.Tabs {
			width := 24 + numberWidth + d.width(strong, name)
			if !all && i != c.Tab {
				name, width = "", 31
			}
			names, edges = append(names, name), append(edges, edges[i]+width)
		}
		if edges[len(names)]+2*margin < room {
			break
		}
	}
	area := d.put(d.panel(fmt.Sprint(names, c.Tab), func() canvas {
		bar := d.card(edges[len(names)]+inset, height, rule)
		for i, name := range names {
			ink := dark
			if i == c.Tab {
				ink = paper
				bar.box(edges[i], inset, edges[i+1]-edges[i], height-2*inset, 5, accent)
			}
			bar.text(plain, edges[i]+12, height/2, ink.Faded(0.6), fmt.Sprint(i+1))
			bar.text(strong, edges[i]+12+numberWidth, height/2, ink, name)
		}
		return bar
	}), x, y, 0.5, 0)
	for i := range names {
		d.controls = append(d.controls, Control{Tab: i, area: image.Rect(area.Min.X+d.pixels(edges[i]), area.Min.Y, area.Min.X+d.pixels(edges[i+1]), area.Max.Y)})
	}
	return area.Max.Y
}
