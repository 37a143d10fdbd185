package hud

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"strings"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

var (
	paper, rule      = figure.Hex(0xffffff), figure.Hex(0xc9cfd8)
	dark, muted      = figure.Hex(0x1d2530), figure.Hex(0x667180)
	accent, alarming = figure.Hex(0x2467c9), figure.Hex(0xc42f22)
	warning, shade   = figure.Hex(0xb56a00), figure.Hex(0xe9edf2)
)

// style is a typeface at a size.
type style int

const (
	plain style = iota
	strong
	title
	code
	small
	styles
)

var fonts = sync.OnceValue(func() (all [styles]*opentype.Font) {
	for i, data := range [][]byte{plain: goregular.TTF, strong: gomedium.TTF, title: gomedium.TTF, code: gomono.TTF, small: goregular.TTF} {
		all[i], _ = opentype.Parse(data) // these are built in
	}
	return all
})

// typesetter measures and draws type for one density of pixels. Its lengths are in points.
type typesetter struct {
	scale float64
	faces [styles]font.Face
}

func newTypesetter(scale float64) *typesetter {
	t := &typesetter{scale: scale}
	for i, size := range []float64{plain: 13, strong: 13, title: 15, code: 13, small: 11.5} {
		t.faces[i] = newFace(fonts()[i], size*scale)
	}
	return t
}

func (t *typesetter) width(s style, text string) float64 {
	return float64(font.MeasureString(t.faces[s], text)) / 64 / t.scale
}

// fitting returns how many bytes of a text fit in a width: at least one character's.
func (t *typesetter) fitting(s style, text string, width float64) int {
	for i, letter := range text {
		width -= t.width(s, string(letter))
		if width < 0 && i > 0 {
			return i
		}
	}
	return len(text)
}

// shorten returns a text that fits in a width, keeping its end.
func (t *typesetter) shorten(s style, text string, width float64) string {
	if t.width(s, text) <= width {
		return text
	}
	letters := []rune(text)
	for letters = letters[max(0, len(letters)-100):]; len(letters) > 1 && t.width(s, "…"+string(letters)) > width; {
		letters = letters[1:]
	}
	return "…" + string(letters)
}

// truncate returns a text that fits in a width, keeping its start.
func (t *typesetter) truncate(s style, text string, width float64) string {
	if t.fitting(s, text, width) == len(text) {
		return text
	}
	return text[:t.fitting(s, text, width-t.width(s, "…"))] + "…"
}

// wrap breaks a text into at most the given number of lines.
func (t *typesetter) wrap(s style, text string, width float64, most int) (lines []string) {
	for line := range strings.SplitSeq(strings.ReplaceAll(text, "\t", "  "), "\n") {
		for first := true; first || line != ""; first = false {
			if len(lines) == most {
				lines[most-1] = t.truncate(s, lines[most-1]+"…", width)
				return lines
			}
			end := t.fitting(s, line, width)
			if space := strings.LastIndexAny(line[:end], " _"); end < len(line) && space > end/2 {
				end = space + 1
			}
			lines, line = append(lines, line[:end]), line[end:]
		}
	}
	return lines
}

// canvas is a picture that is drawn on in points.
type canvas struct {
	*typesetter
	picture *image.RGBA
}

func (t *typesetter) canvas(width, height float64) canvas {
	return canvas{t, image.NewRGBA(image.Rect(0, 0, int(math.Ceil(max(1, width)*t.scale)), int(math.Ceil(max(1, height)*t.scale))))}
}

// card returns a canvas that holds a blank panel.
func (t *typesetter) card(width, height float64, border figure.Ink) canvas {
	c := t.canvas(width, height)
	c.box(0, 0, width, height, 8, border)
	c.box(1, 1, width-2, height-2, 7, paper)
	return c
}

func paint(ink figure.Ink) *image.Uniform {
	level := func(i int) uint8 { return uint8(max(0, min(1, ink[i]))*255 + 0.5) }
	return image.NewUniform(color.NRGBA{level(0), level(1), level(2), level(3)})
}

// text draws a line that starts at x, and whose middle is at y.
func (c canvas) text(s style, x, y float64, ink figure.Ink, text string) {
	drawer := font.Drawer{Dst: c.picture, Src: paint(ink), Face: c.faces[s], Dot: fixed.P(int(x*c.scale+0.5), int((y+4.5)*c.scale+0.5))}
	drawer.DrawString(text)
}

// flood fills an area that is given in pixels.
func (c canvas) flood(area image.Rectangle, ink figure.Ink) {
	draw.Draw(c.picture, area, paint(ink), image.Point{}, draw.Src)
}

func (c canvas) fill(ink figure.Ink, outline ...geom.Vec2) {
	around := geom.RectOf(outline...)
	area := image.Rect(int(around.Min.X*c.scale), int(around.Min.Y*c.scale), int(around.Max.X*c.scale)+1, int(around.Max.Y*c.scale)+1).Intersect(c.picture.Rect)
	r := vector.NewRasterizer(area.Dx(), area.Dy())
	pen := r.MoveTo
	for _, p := range outline {
		pen(float32(p.X*c.scale)-float32(area.Min.X), float32(p.Y*c.scale)-float32(area.Min.Y))
		pen = r.LineTo
	}
	r.ClosePath()
	r.Draw(c.picture, area, paint(ink), image.Point{})
}

// box fills a rectangle with rounded corners.
func (c canvas) box(x, y, width, height, radius float64, ink figure.Ink) {
	var outline []geom.Vec2
	left, top, right, bottom := x+radius, y+radius, x+width-radius, y+height-radius
	for quarter, center := range []geom.Vec2{{X: right, Y: bottom}, {X: left, Y: bottom}, {X: left, Y: top}, {X: right, Y: top}} {
		for step := range 7 {
			sin, cos := geom.SinCos(float64(90*quarter + 15*step))
			outline = append(outline, center.Add(geom.V2(cos, sin).Scale(radius)))
		}
	}
	c.fill(ink, outline...)
}

func (c canvas) disc(at geom.Vec2, radius float64, ink figure.Ink) {
	c.box(at.X-radius, at.Y-radius, 2*radius, 2*radius, radius, ink)
}

func (c canvas) line(a, b geom.Vec2, width float64, ink figure.Ink) {
	if a != b {
		aside := geom.V2(a.Y-b.Y, b.X-a.X).Unit().Scale(width / 2)
		c.fill(ink, a.Add(aside), b.Add(aside), b.Sub(aside), a.Sub(aside))
	}
}
