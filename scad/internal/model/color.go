package model

import (
	"crypto/sha256"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"

	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/suggest"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// tint is what a color() asks for, in sRGB from 0 to 1.
type tint struct {
	set, hasColor bool
	rgb           [3]float64
	alpha         float64
}

// paint is what the calls around a node mean for it. The outermost color() wins.
type paint struct {
	tint tint
	// hidden tells that the colour is applied further out, so that inner ones do not count.
	hidden bool
	// hulled tells that only unions and transforms lie between the node and a hull. Its corners then
	// count even if it encloses nothing, which libraries rely on for the hull of a list of points.
	hulled bool
}

// finish identifies a material: a stock one, a colour, or the first dyed in the second.
type finish struct {
	stock string
	tint  tint
}

// plastic is the colour of a part that is given only an alpha: that of a picture's uncoloured parts.
var plastic = material.RGB(0.11, 0.26, 0.47)

// repaint returns the paint for the children of a color().
func (b *Builder) repaint(n *tree.Node, outer paint) paint {
	if outer.tint.set || outer.hidden {
		return outer
	}
	t, c := tint{alpha: 1}, n.Arg("c")
	switch {
	case c.IsList():
		t.hasColor, t.alpha = true, unit(number(item(c, 3), 1))
		for i := range t.rgb {
			t.rgb[i] = unit(number(item(c, i), 1))
		}
	case c.IsString():
		t = namedTint(c.Text())
		if !t.hasColor {
			b.warnf(n, "%s is no colour%s", value.Brief(c), suggest.Hint(strings.ToLower(c.Text()), colornames.Names))
		}
	}
	t.alpha = unit(number(n.Arg("alpha"), t.alpha))
	t.set = t.hasColor || t.alpha < 1
	if !t.set {
		return outer
	}
	return paint{tint: t, hulled: outer.hulled}
}

func unit(x float64) float64 {
	if x > 0 {
		return min(x, 1)
	}
	return 0
}

// namedTint reads a colour's name in CSS, or #rgb, #rgba, #rrggbb or #rrggbbaa.
func namedTint(name string) tint {
	name = strings.ToLower(name)
	switch name {
	case "transparent":
		name = "#0000"
	case "rebeccapurple":
		name = "#639"
	}
	if c, ok := colornames.Map[name]; ok {
		return tint{hasColor: true, rgb: [3]float64{float64(c.R) / 255, float64(c.G) / 255, float64(c.B) / 255}, alpha: 1}
	}
	digits, isHex := strings.CutPrefix(name, "#")
	width := map[int]int{3: 1, 4: 1, 6: 2, 8: 2}[len(digits)]
	if !isHex || width == 0 {
		return tint{alpha: 1}
	}
	parts := [4]float64{3: 1}
	for i := range len(digits) / width {
		part, err := strconv.ParseUint(digits[i*width:][:width], 16, 8)
		if err != nil {
			return tint{alpha: 1}
		}
		parts[i] = float64(part) / float64(int(1)<<(4*width)-1)
	}
	return tint{hasColor: true, rgb: [3]float64(parts[:3]), alpha: parts[3]}
}

// material returns the one material for a finish, or nil for none.
func (b *Builder) material(n *tree.Node, f finish) *material.Material {
	if f == (finish{}) {
		return nil
	}
	if b.recall != nil {
		return b.remember(n, sha256.Sum256(fmt.Append(nil, f)), func(made *customizer.Made) { made.Material = b.newMaterial(n, f) }).Material
	}
	m, known := b.materials[f]
	if !known {
		m = b.newMaterial(n, f)
		b.materials[f] = m
	}
	return m
}

func (b *Builder) newMaterial(n *tree.Node, f finish) *material.Material {
	m := material.Named(f.stock)
	if m == nil && f.stock != "" {
		b.warnf(n, "$material is %q, which is no stock material%s", f.stock, suggest.Hint(f.stock, material.Names()))
	}
	if f.tint.set {
		if m == nil {
			m = material.New(plastic)
		}
		m.Name, m.Transparency = "", 1-f.tint.alpha
		if f.tint.hasColor {
			m.Color = material.FromSRGB(f.tint.rgb[0], f.tint.rgb[1], f.tint.rgb[2])
		}
	}
	return m
}
