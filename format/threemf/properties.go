package threemf

import (
	"bytes"
	"encoding/hex"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/file/texture"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
)

// paint names an entry of a property group for each corner of a triangle.
type paint struct {
	group   int32
	corners [3]int32
}

// group is a list of base materials, colours or texture coordinates, or of mixtures. A mixture is shown
// as one of its ingredients, which is an entry of the group below.
type group struct {
	bases  []*material.Material
	colors []meshio.RGBA
	uvs    []geom.Vec2
	picks  []int32
	below  int32 // the texture for uvs, or the group for picks
	first  int32 // what a composite picks
}

// picture is a texture's part, and its material once that is needed.
type picture struct {
	part     string
	material *material.Material
	loaded   bool
}

// properties are a model's resources for colouring.
type properties struct {
	groups   map[int32]*group
	pictures map[int32]*picture
	current  *group
	palette  meshio.Palette
}

// property reads the current tag if it belongs to the materials.
func (p *properties) property(t *tags) {
	if p.groups == nil {
		p.groups, p.pictures, p.current = map[int32]*group{}, map[int32]*picture{}, &group{}
	}
	switch g := p.current; string(t.name) {
	case "basematerials", "colorgroup", "texture2dgroup", "multiproperties", "compositematerials":
		below := max(t.optional("texid"), t.optional("matid"), firstOf(t.get("pids")))
		p.current = &group{below: below, first: firstOf(t.get("matindices"))}
		p.groups[t.index("id")] = p.current
	case "base":
		base := *p.palette.Material(readColor(t.get("displaycolor")))
		base.Name = string(t.get("name"))
		g.bases = append(g.bases, &base)
	case "color":
		g.colors = append(g.colors, readColor(t.get("color")))
	case "tex2coord":
		g.uvs = append(g.uvs, geom.V2(t.float("u"), t.float("v")))
	case "multi":
		g.picks = append(g.picks, firstOf(t.get("pindices")))
	case "composite":
		g.picks = append(g.picks, g.first)
	case "texture2d":
		p.pictures[t.index("id")] = &picture{part: string(t.get("path"))}
	}
}

func firstOf(list []byte) int32 {
	if value, n := meshio.ParseInt(list); n > 0 && value >= 0 && value < 1<<31 {
		return int32(value)
	}
	return absent
}

// readColor reads #RRGGBB or #RRGGBBAA.
func readColor(text []byte) meshio.RGBA {
	c := meshio.RGBA{3: 255}
	text = bytes.TrimPrefix(text, []byte("#"))
	if len(text) == 6 || len(text) == 8 {
		if _, err := hex.Decode(c[:], text); err == nil {
			return c
		}
	}
	return meshio.Unpainted
}

// entries returns a list's entries for the three corners, if it has them all.
func entries[T any](list []T, corners [3]int32) (found [3]T, ok bool) {
	for k, i := range corners {
		if i < 0 || int(i) >= len(list) {
			return found, false
		}
		found[k] = list[i]
	}
	return found, true
}

// dress gives an object's mesh its materials and texture coordinates.
func (m *model) dress(a *archive, o *object) error {
	if o.paint.group == absent && len(o.paints) == 0 {
		return nil
	}
	mesh, stray := &o.mesh, false
	mesh.Materials = make([]*material.Material, len(mesh.Triangles))
	for i := range mesh.Triangles {
		p := o.paint
		if i < len(o.paints) {
			p = o.paints[i]
		}
		g, corners := m.ingredient(p)
		if bases, ok := entries(g.bases, corners); ok {
			mesh.Materials[i] = bases[0]
		} else if colors, ok := entries(g.colors, corners); ok {
			mesh.Materials[i] = m.palette.Blend(colors[0], colors[1], colors[2])
		} else if uvs, ok := entries(g.uvs, corners); ok && m.pictures[g.below] != nil {
			if err := m.pictures[g.below].load(a); err != nil {
				return err
			}
			mesh.UVs = meshio.Pad(mesh.UVs, len(mesh.Triangles))
			mesh.UVs[i], mesh.Materials[i] = uvs, m.pictures[g.below].material
		} else if p.group != absent {
			stray = true
		}
	}
	if stray {
		m.file.Warnf(0, 0, "some triangles refer to colours that are not defined")
	}
	return nil
}

var noGroup group

// ingredient follows mixtures down to a plain group. A layered one may rest on a composite.
func (p *properties) ingredient(at paint) (*group, [3]int32) {
	for range 3 {
		g := p.groups[at.group]
		if g == nil {
			break
		}
		picks, mixed := entries(g.picks, at.corners)
		if !mixed {
			return g, at.corners
		}
		at = paint{g.below, picks}
	}
	return &noGroup, at.corners
}

func (p *picture) load(a *archive) error {
	if p.loaded {
		return nil
	}
	p.loaded = true
	m := material.New(material.Gray(1))
	part, err := a.part(p.part)
	if err == nil {
		m.Texture, err = texture.Decode(part)
	}
	switch {
	case err == nil:
		p.material = m
	case input.IsFatal(err):
		return err
	default:
		a.file.Warn(err)
	}
	return nil
}
