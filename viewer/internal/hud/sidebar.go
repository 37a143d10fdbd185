package hud

import (
	"fmt"
	"image"
	"slices"
)

// Sidebar is a column of fields to the right of the picture, if it has a Width in pixels.
type Sidebar struct {
	Width int
	// Fields scroll under Head.
	Head, Fields []Field
	Menu         Menu
}

// Menu is a list that drops from a control, if it has Items.
type Menu struct {
	From  Control
	Items []string
	// Lit is the item that Enter would choose.
	Lit int
}

// scrolling is how far the sidebar and its menu have been moved.
type scrolling struct {
	// offset and most are in pixels, and firstItem is the menu's topmost.
	offset, most, firstItem float64
	// reveal has the next layout bring the entry or the lit item into sight.
	reveal bool
}

// ScrollBy moves the menu, if there is one, or else the sidebar, by notches of the wheel.
func (d *Display) ScrollBy(notches float64, menu bool) {
	if menu {
		d.scroll.firstItem -= 2 * notches
	} else {
		d.scroll.offset -= 60 * notches * d.scale
	}
}

// ScrollTo moves the sidebar to a share of its length.
func (d *Display) ScrollTo(share float64) { d.scroll.offset = share * d.scroll.most }

// Reveal brings the box that is typed in, or the menu's lit item, into sight.
func (d *Display) Reveal() { d.scroll.reveal = true }

// Find returns the control of the last layout that has a target.
func (d *Display) Find(target Target) (Control, bool) {
	i := slices.IndexFunc(d.controls, func(c Control) bool { return c.Target == target })
	if i < 0 {
		return Control{}, false
	}
	return d.controls[i], true
}

// laySidebar fills an area. Each layer's controls go before those that it covers.
func (d *Display) laySidebar(s Sidebar, area image.Rectangle) {
	width, top := float64(area.Dx())/d.scale, d.pixels(6)
	for _, f := range s.Head {
		top += d.pixels(d.plan(f, width).height)
	}
	plans, length, room := make([]plan, len(s.Fields)), 0, area.Dy()-top
	for i, f := range s.Fields {
		plans[i] = d.plan(f, width)
		end := length + d.pixels(plans[i].height)
		if f.Entry.Active && d.scroll.reveal {
			d.scroll.offset = max(min(d.scroll.offset, float64(length)), float64(end-room))
		}
		length = end
	}
	length += d.pixels(margin)
	d.scroll.most = float64(max(0, length-room))
	d.scroll.offset = max(0, min(d.scroll.offset, d.scroll.most))

	d.laySheet(area)
	y := top - int(d.scroll.offset)
	for i, f := range s.Fields {
		next := y + d.pixels(plans[i].height)
		if next > top && y < area.Max.Y {
			d.layField(f, plans[i], image.Pt(area.Min.X, y), width)
		}
		y = next
	}
	if d.scroll.most > 0 && room > 0 {
		d.layScrollBar(image.Rect(area.Max.X-d.pixels(10), top, area.Max.X, area.Max.Y), float64(room)/float64(length), d.scroll.offset/d.scroll.most)
	}
	d.laySheet(image.Rect(area.Min.X, 0, area.Max.X, top))
	y = d.pixels(6)
	for _, f := range s.Head {
		p := d.plan(f, width)
		d.layField(f, p, image.Pt(area.Min.X, y), width)
		y += d.pixels(p.height)
	}
	if len(s.Menu.Items) > 0 {
		d.layMenu(s.Menu, area.Max.Y)
	}
	d.scroll.reveal = false
}

func (d *Display) cover(c Control) { d.controls = slices.Insert(d.controls, 0, c) }

// laySheet covers an area with paper, which is ruled on the left and below.
func (d *Display) laySheet(area image.Rectangle) {
	d.put(d.panel(fmt.Sprint("sheet", area.Size()), func() canvas {
		c := canvas{d.typesetter, image.NewRGBA(image.Rectangle{Max: area.Size()})}
		c.flood(c.picture.Rect, rule)
		c.flood(c.picture.Rect.Add(image.Pt(d.pixels(1), -d.pixels(1))), paper)
		return c
	}), area.Min.X, area.Min.Y, 0, 0)
	d.cover(Control{Tab: -1, area: area})
}

func (d *Display) layField(f Field, p plan, at image.Point, width float64) {
	d.put(d.panel(fmt.Sprintf("%#v %g", f, width), func() canvas { return d.field(f, p, width) }), at.X, at.Y, 0, 0)
	for _, part := range p.parts {
		area := image.Rect(d.pixels(part.x), d.pixels(part.y), d.pixels(part.x+part.width), d.pixels(part.y+boxHeight)).Add(at)
		track := [2]float64{float64(area.Min.X) + knobRadius*d.scale, float64(area.Max.X) - knobRadius*d.scale}
		d.cover(Control{Tab: -1, Target: part.Target, area: area, track: track})
	}
}

// layScrollBar shows that a share of the whole is in sight, at a place from 0 to 1.
func (d *Display) layScrollBar(area image.Rectangle, share, place float64) {
	height := max(24, share*float64(area.Dy())/d.scale)
	track := [2]float64{float64(area.Min.Y) + height/2*d.scale, float64(area.Max.Y) - height/2*d.scale}
	d.put(d.thumb(height), area.Max.X, int(track[0]+place*(track[1]-track[0])), 1, 0.5)
	d.cover(Control{Tab: -1, Target: Target{Action: Scroll}, area: area, track: track})
}

func (d *Display) thumb(height float64) *image.RGBA {
	return d.panel(fmt.Sprint("thumb", height), func() canvas {
		c := d.canvas(8, height)
		c.box(1, 3, 4, height-6, 2, muted.Faded(0.5))
		return c
	})
}

// layMenu hangs a menu from its control, as far as the window's height allows.
func (d *Display) layMenu(m Menu, bottom int) {
	const inset = 4
	from := m.From.area
	count := max(1, min(len(m.Items), 16, int((float64(bottom)/d.scale-2*inset)/boxHeight)))
	if d.scroll.reveal {
		d.scroll.firstItem = max(min(d.scroll.firstItem, float64(m.Lit)), float64(m.Lit+1-count))
	}
	d.scroll.firstItem = max(0, min(d.scroll.firstItem, float64(len(m.Items)-count)))
	first, width, height := int(d.scroll.firstItem), float64(from.Dx())/d.scale, float64(count)*boxHeight+2*inset
	for _, item := range m.Items {
		width = max(width, min(d.width(plain, item)+2*padding, float64(from.Max.X)/d.scale-inset))
	}
	items := m.Items[first : first+count]
	area := d.put(d.panel(fmt.Sprintf("%q %d %g", items, m.Lit-first, width), func() canvas {
		c := d.card(width, height, muted)
		for i, item := range items {
			y, ink := inset+boxHeight*float64(i), dark
			if first+i == m.Lit {
				ink = paper
				c.box(inset, y, width-2*inset, boxHeight, 5, accent)
			}
			c.text(plain, inset+boxInset, y+boxHeight/2, ink, d.truncate(plain, item, width-2*(inset+boxInset)))
		}
		return c
	}), from.Max.X, max(0, min(from.Max.Y+d.pixels(2), bottom-d.pixels(height))), 1, 0)
	if hidden := len(m.Items) - count; hidden > 0 {
		length := max(24, height*float64(count)/float64(len(m.Items)))
		d.put(d.thumb(length), area.Max.X, area.Min.Y+d.pixels((height-length)*float64(first)/float64(hidden)), 1, 0)
	}
	for i := range items {
		y := area.Min.Y + d.pixels(inset+boxHeight*float64(i))
		d.cover(Control{Tab: -1, Target: Target{Action: Choose, Index: first + i}, area: image.Rect(area.Min.X, y, area.Max.X, y+d.pixels(boxHeight)+1)})
	}
}
