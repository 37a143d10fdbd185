package typeset

import (
	"cmp"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"

	"github.com/hewn3d/hewn/geom"
)

// OpenSCAD measures a glyph by the whole pixels that it covers, at a size of so many pixels.
const (
	pixelsPerSize = 1e5 / 64
	pixelsPerEm   = 2170 // pixelsPerSize * emPerSize, as hinting rounds it
)

// Heights are measured up from the baseline.
type Heights struct{ Ascent, Descent float64 }

// TextMetrics describes a line of text as the 2025 snapshots set it.
type TextMetrics struct {
	// Position and Size are those of the box around its glyphs.
	Position, Size geom.Vec2
	Heights
	// Offset is how far the alignment has moved it, and Advance is from its start to that of a next text.
	Offset, Advance geom.Vec2
}

// Measure returns the metrics of a line of text.
func (f *Face) Measure(text string, layout Layout) (TextMetrics, error) {
	glyphs, err := f.glyphs(text, layout)
	if err != nil {
		return TextMetrics{}, err
	}
	_, m := f.place(glyphs, layout)
	size := layout.Size
	return TextMetrics{m.Position.Scale(size), m.Size.Scale(size), Heights{m.Ascent * size, m.Descent * size}, m.Offset.Scale(size), m.Advance.Scale(size)}, nil
}

// place returns the origins of the glyphs by the rules of 2025, and their metrics, both for a size of 1.
func (f *Face) place(glyphs []glyph, layout Layout) (origins []geom.Vec2, m TextMetrics) {
	em := float64(f.font.UnitsPerEm())
	unit := emPerSize / em
	covered := func(round func(float64) float64, p geom.Vec2) geom.Vec2 {
		// Like FreeType, this rounds to 64ths of a pixel first.
		p = p.Scale(64 * pixelsPerEm / em)
		return geom.V2(round(math.Round(p.X)/64)/pixelsPerSize, round(math.Round(p.Y)/64)/pixelsPerSize)
	}
	ink := geom.BoxOf()
	m.Heights = Heights{math.Inf(-1), math.Inf(1)}
	for _, g := range glyphs {
		origin, step := m.Advance, geom.V2(g.advance, 0)
		if layout.isColumn() {
			line := cmp.Or(f.lineHeight, em)
			origin, step = origin.Sub(geom.V2(g.advance, line+g.box.Max.Y+g.box.Min.Y).Scale(unit/2)), geom.V2(0, -line)
		}
		origins = append(origins, origin)
		m.Advance = m.Advance.Add(step.Scale(unit * layout.Spacing))
		if low, high := covered(math.Floor, g.box.Min), covered(math.Ceil, g.box.Max); low.X < high.X && low.Y < high.Y {
			ink = ink.Union(geom.BoxOf(origin.Add(low).WithZ(0), origin.Add(high).WithZ(0)))
			m.Heights = Heights{max(m.Ascent, high.Y), min(m.Descent, low.Y)}
		}
	}
	switch {
	case ink.IsEmpty():
		return origins, TextMetrics{Advance: m.Advance}
	case layout.isColumn():
		m.Offset.X = map[string]float64{"left": -ink.Min.X, "right": -ink.Max.X}[layout.Horizontal]
		m.Offset.Y = map[string]float64{"center": -m.Advance.Y / 2, "bottom": -m.Advance.Y}[layout.Vertical]
	default:
		m.Offset = layout.shift(m.Advance.X, m.Heights)
	}
	for i := range origins {
		origins[i] = origins[i].Add(m.Offset)
	}
	m.Position, m.Size = ink.Min.XY().Add(m.Offset), ink.Size().XY()
	return origins, m
}

// FontMetrics describes a font at one size.
type FontMetrics struct {
	// Nominal is what the font states, and Greatest holds all its glyphs.
	Nominal, Greatest Heights
	// Interline is the distance from one baseline to the next.
	Interline float64
}

// Metrics returns the font's metrics at a size.
func (f *Face) Metrics(size float64) (FontMetrics, error) {
	em := fixed.Int26_6(f.font.UnitsPerEm())
	scaled := func(units fixed.Int26_6) float64 {
		return math.Round(float64(units)/float64(em)*emPerSize*64*pixelsPerSize) / (64 * pixelsPerSize) * size
	}
	m, err := f.font.Metrics(&f.buffer, em, font.HintingNone)
	if err != nil {
		return FontMetrics{}, err
	}
	bounds, err := f.font.Bounds(&f.buffer, em, font.HintingNone)
	return FontMetrics{Heights{scaled(m.Ascent), scaled(-m.Descent)}, Heights{scaled(-bounds.Min.Y), scaled(-bounds.Max.Y)}, scaled(m.Height)}, err
}
