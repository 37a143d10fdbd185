package model

import (
	"cmp"
	"math"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/typeset"
)

func (b *Builder) text(n *tree.Node) planar.Region {
	text, size, spacing := n.Arg("text").Text(), number(n.Arg("size"), 10), number(n.Arg("spacing"), 1)
	if !n.Arg("text").IsString() && !n.Arg("text").IsUndef() {
		b.warnf(n, "the text is no string, so it is left out; pass it through str()")
	}
	if text == "" || size == 0 || !isFinite(size) || !isFinite(spacing) {
		return planar.Region{}
	}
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
	// A curve of a glyph is about an eighth of a circle.
	segments := max(b.circleSegments(n, math.Abs(size))/8+1, 2)
	b.spend(n, 16*float64(len(text))*float64(segments))
	loops, err := face.Outline(string(input.Decode([]byte(text))), typeset.Layout{
		Size: size, Spacing: spacing, Segments: segments,
		Horizontal: n.Arg("halign").Text(), Vertical: n.Arg("valign").Text(), Direction: n.Arg("direction").Text(),
	})
	if b.failed(n, err) {
		return planar.Region{}
	}
	return b.region(n)(planar.Fill(b.ctx, planar.NonZero, loops...))
}
