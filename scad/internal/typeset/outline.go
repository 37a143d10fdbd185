package typeset

import (
	"cmp"
	"slices"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"

	"github.com/hewn3d/hewn/geom"
)

const (
	// emPerSize makes the capitals of a usual font about as tall as the size.
	emPerSize = 100.0 / 72
	// tightening is the ratio by which 2021.01's advances and alignment fall short of the font's.
	tightening = 1000.0 / 1024
)

// Face is one font. It is not safe for concurrent use.
type Face struct {
	from       *entry
	font       *sfnt.Font
	buffer     sfnt.Buffer
	lineHeight float64
}

// Family returns the name of the font's family.
func (f *Face) Family() string {
	name, _ := f.font.Name(&f.buffer, sfnt.NameIDFamily)
	return name
}

// Style returns the name of the font's style.
func (f *Face) Style() string {
	name, _ := f.font.Name(&f.buffer, sfnt.NameIDSubfamily)
	return name
}

// Layout holds the arguments of text(). Unknown words count as the default.
type Layout struct {
	Size, Spacing float64
	// Segments is the number of straight pieces for each curve.
	Segments int
	// Horizontal is left, center or right; Vertical is baseline, top, center or bottom; Direction is
	// ltr, rtl, ttb or btt.
	Horizontal, Vertical, Direction string
	// Is2025 sets the text as the 2025 snapshots do, and not as 2021.01.
	Is2025 bool
}

func (l Layout) isColumn() bool { return l.Direction == "ttb" || l.Direction == "btt" }

// shift returns how far the alignment moves a text.
func (l Layout) shift(width float64, h Heights) geom.Vec2 {
	return geom.V2(
		map[string]float64{"center": -width / 2, "right": -width}[l.Horizontal],
		map[string]float64{"top": -h.Ascent, "center": -(h.Ascent + h.Descent) / 2, "bottom": -h.Descent}[l.Vertical])
}

// glyph is in font units.
type glyph struct {
	loops   [][]geom.Vec2
	advance float64
	box     geom.Rect
}

// Outline returns the loops of a line of text, to be filled by the non-zero rule.
func (f *Face) Outline(text string, layout Layout) ([][]geom.Vec2, error) {
	glyphs, err := f.glyphs(text, layout)
	if err != nil {
		return nil, err
	}
	em := float64(f.font.UnitsPerEm())
	var origins []geom.Vec2
	toUnits := tightening
	if layout.Is2025 {
		origins, _ = f.place(glyphs, layout)
		toUnits = em / emPerSize
	} else {
		origins = f.place2021(glyphs, layout)
	}
	var loops [][]geom.Vec2
	for i, g := range glyphs {
		origin := origins[i].Scale(toUnits)
		for _, loop := range g.loops {
			for k := range loop {
				loop[k] = loop[k].Add(origin).Scale(layout.Size * emPerSize / em)
			}
			loops = append(loops, loop)
		}
	}
	return loops, nil
}

// place2021 returns the origins of the glyphs in font units, before their tightening.
func (f *Face) place2021(glyphs []glyph, layout Layout) []geom.Vec2 {
	origins := make([]geom.Vec2, len(glyphs))
	var pen geom.Vec2
	var width float64
	var h Heights
	for i, g := range glyphs {
		if layout.isColumn() {
			// Each glyph is centred in a cell one line high. The column aligns as if its top were its bottom.
			line := cmp.Or(f.lineHeight, float64(f.font.UnitsPerEm()))
			origins[i] = pen.Sub(geom.V2(g.advance, line+g.box.Max.Y+g.box.Min.Y).Scale(0.5))
			pen.Y -= line * layout.Spacing
			width, h.Ascent = max(width, g.box.Size().X), pen.Y
		} else {
			origins[i] = pen
			pen.X += g.advance * layout.Spacing
			width, h = pen.X, Heights{max(h.Ascent, g.box.Max.Y), min(h.Descent, g.box.Min.Y)}
		}
	}
	shift := layout.shift(width, h)
	for i := range origins {
		origins[i] = origins[i].Add(shift)
	}
	return origins
}

// glyphs returns the glyphs of a text from left to right or from top to bottom, with kerning.
func (f *Face) glyphs(text string, layout Layout) ([]glyph, error) {
	characters := []rune(norm.NFC.String(text))
	first := slices.IndexFunc(characters, unicode.IsLetter)
	if layout.Direction == "rtl" || layout.Direction == "btt" ||
		layout.Direction == "" && first >= 0 && unicode.In(characters[first], unicode.Hebrew, unicode.Arabic) {
		slices.Reverse(characters)
	}
	// At this many 64ths of a pixel to the em, every measure comes back in whole font units.
	em := fixed.Int26_6(f.font.UnitsPerEm())
	glyphs := make([]glyph, len(characters))
	var previous sfnt.GlyphIndex
	for i, character := range characters {
		index, err := f.font.GlyphIndex(&f.buffer, character)
		if err != nil {
			return nil, err
		}
		advance, err := f.font.GlyphAdvance(&f.buffer, index, em, font.HintingNone)
		if err != nil {
			return nil, err
		}
		if i > 0 && !layout.isColumn() {
			if kerning, err := f.font.Kern(&f.buffer, previous, index, em, font.HintingNone); err == nil {
				glyphs[i-1].advance += float64(kerning)
			}
		}
		segments, err := f.font.LoadGlyph(&f.buffer, index, em, nil)
		if err != nil {
			return nil, err
		}
		bounds := segments.Bounds()
		box := geom.Rect{Min: geom.V2(float64(bounds.Min.X), -float64(bounds.Max.Y)), Max: geom.V2(float64(bounds.Max.X), -float64(bounds.Min.Y))}
		glyphs[i] = glyph{flatten(segments, layout.Segments), float64(advance), box}
		previous = index
	}
	return glyphs, nil
}

// flatten cuts each curve of an outline into pieces, and turns Y up.
func flatten(segments sfnt.Segments, pieces int) (loops [][]geom.Vec2) {
	for _, s := range segments {
		point := func(i int) geom.Vec2 { return geom.V2(float64(s.Args[i].X), -float64(s.Args[i].Y)) }
		if s.Op == sfnt.SegmentOpMoveTo || loops == nil {
			loops = append(loops, []geom.Vec2{point(0)})
			continue
		}
		loop := loops[len(loops)-1]
		degree := int(s.Op - sfnt.SegmentOpMoveTo)
		controls := [4]geom.Vec2{loop[len(loop)-1], point(0), point(1), point(2)}
		for i := 1; degree > 1 && i < pieces; i++ {
			p := controls
			for level := degree; level > 0; level-- {
				for k := range level {
					p[k] = p[k].Lerp(p[k+1], float64(i)/float64(pieces))
				}
			}
			loop = append(loop, p[0])
		}
		loops[len(loops)-1] = append(loop, controls[degree])
	}
	return loops
}
