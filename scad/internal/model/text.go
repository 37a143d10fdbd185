package model

import (
	"cmp"
	"math"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/typeset"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// face returns the font that a call names.
func (b *Builder) face(n *tree.Node) *typeset.Face {
	if b.fonts == nil {
		b.fonts = typeset.NewLibrary(typeset.SystemFolders())
		b.fonts.Through(b.files.Snapshot(), b.files.Main.Name)
		for _, file := range b.files.Fonts {
			if err := b.fonts.Add(file.Data); err != nil {
				file.Warnf(0, 0, "the font cannot be used: %v", err)
			}
		}
	}
	name := n.Arg("font").Text()
	face, found := b.fonts.Find(name)
	if !found {
		b.warnf(n, "the font %q is not installed, so %s stands in for it", cmp.Or(name, typeset.DefaultFamily), face.Family())
	}
	return face
}

// layout returns the text of a call, and how it is to be set.
func (b *Builder) layout(n *tree.Node) (string, typeset.Layout) {
	if !n.Arg("text").IsString() && !n.Arg("text").IsUndef() {
		b.warnf(n, "the text is no string, so it is left out; pass it through str()")
	}
	return string(input.Decode([]byte(n.Arg("text").Text()))), typeset.Layout{
		Size: number(n.Arg("size"), 10), Spacing: number(n.Arg("spacing"), 1), Is2025: b.files.Dialect.Is2025,
		Horizontal: n.Arg("halign").Text(), Vertical: n.Arg("valign").Text(), Direction: n.Arg("direction").Text(),
	}
}

func (b *Builder) text(n *tree.Node) planar.Region {
	text, layout := b.layout(n)
	if text == "" || layout.Size == 0 || !isFinite(layout.Size) || !isFinite(layout.Spacing) {
		return planar.Region{}
	}
	face := b.face(n)
	// A curve of a glyph is about an eighth of a circle.
	layout.Segments = max(b.circleSegments(n, math.Abs(layout.Size))/8+1, 2)
	b.spend(n, 16*float64(len(text))*float64(layout.Segments))
	loops, err := face.Outline(text, layout)
	if b.failed(n, err) {
		return planar.Region{}
	}
	if len([]rune(text)) > 1 {
		b.part(n, "sets letters 2.4% further apart")
	}
	return b.region(n)(planar.Fill(b.ctx, planar.NonZero, loops...))
}

// Metrics answers a call of textmetrics or fontmetrics.
func (b *Builder) Metrics(n *tree.Node) (result value.Value, err error) {
	defer catch(&err)
	text, layout := b.layout(n)
	face, answer := b.face(n), &value.Object{}
	heights := func(h typeset.Heights) value.Value {
		return new(value.Object).Set("ascent", value.Number(h.Ascent)).Set("descent", value.Number(h.Descent)).Value()
	}
	if n.Op == tree.FontMetrics {
		m, err := face.Metrics(layout.Size)
		b.check(n, err)
		names := new(value.Object).Set("family", value.String(face.Family())).Set("style", value.String(face.Style()))
		answer.Set("nominal", heights(m.Nominal)).Set("max", heights(m.Greatest))
		return answer.Set("interline", value.Number(m.Interline)).Set("font", names.Value()).Value(), nil
	}
	m, err := face.Measure(text, layout)
	b.check(n, err)
	answer.Set("position", value.Numbers(m.Position.X, m.Position.Y)).Set("size", value.Numbers(m.Size.X, m.Size.Y))
	answer.Set("ascent", value.Number(m.Ascent)).Set("descent", value.Number(m.Descent))
	return answer.Set("offset", value.Numbers(m.Offset.X, m.Offset.Y)).Set("advance", value.Numbers(m.Advance.X, m.Advance.Y)).Value(), nil
}
