package quakemap

import (
	"context"
	"hash/fnv"
	"path"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/material"
)

// Solid returns the level as it is seen: the union of the brushes of the world and of doors, platforms
// and other entities, where they stand. It leaves out triggers, liquids, fog, brushes that only instruct a
// compiler (clip, hint, skip, origin and the like), and TrenchBroom's layers that are omitted from export.
// To choose otherwise, unite the brushes' own solids. It fails only if ctx ends.
func (m *Map) Solid(ctx context.Context) (*bsp.Solid, error) {
	return bsp.Union(ctx, m.seen()...)
}

// seen returns the solids of the brushes that make up the level.
func (m *Map) seen() (solids []*bsp.Solid) {
	for _, e := range m.exported() {
		if class := e.Class(); strings.HasPrefix(class, "trigger_") || class == "func_areaportal" || class == "func_water" {
			continue
		}
		for _, b := range e.Brushes {
			if slices.ContainsFunc(b.Faces, isSeen) && !slices.ContainsFunc(b.Faces, func(f Face) bool { return f.passable }) {
				solids = append(solids, b.Solid)
			}
		}
	}
	return solids
}

// exported returns the entities that are not in a layer omitted from export, directly or through groups.
func (m *Map) exported() (entities []*Entity) {
	var omitted []*Entity
	members := map[string][]*Entity{}
	for i := range m.Entities {
		e := &m.Entities[i]
		if e.Properties["_tb_layer_omit_from_export"] == "1" {
			omitted = append(omitted, e)
		}
		for _, key := range []string{"_tb_layer", "_tb_group"} {
			if id := e.Properties[key]; id != "" {
				members[id] = append(members[id], e)
			}
		}
	}
	gone := map[*Entity]bool{}
	for i := 0; i < len(omitted); i++ {
		id := omitted[i].Properties["_tb_id"]
		gone[omitted[i]], omitted = true, append(omitted, members[id]...)
		delete(members, id)
	}
	for i := range m.Entities {
		if e := &m.Entities[i]; !gone[e] {
			entities = append(entities, e)
		}
	}
	return entities
}

var toolTextures = []string{
	"aaatrigger", "antiportal", "areaportal", "botclip", "clip", "clip_mon", "clusterportal", "cushion", "donotenter", "full_clip",
	"hint", "hintlocal", "hintskip", "ladderclip", "lightgrid", "missileclip", "monsterclip", "nodrawnonsolid", "nodrop", "origin",
	"playerclip", "skip", "subtlehint", "trigger", "weapclip",
}

func baseName(texture string) string { return path.Base(strings.ToLower(texture)) }

// isSeen reports whether a face has the texture of something solid. Quake marks liquids with a star, and
// Half-Life with an exclamation mark.
func isSeen(f Face) bool {
	name := baseName(f.Material.Name)
	return name[0] != '*' && name[0] != '!' && !slices.Contains(toolTextures, name) && !strings.EqualFold(f.Material.Name, "common/nodraw")
}

// isPassable reports whether a face of Quake 2 or 3 makes its brush something other than solid. The
// flags tell if they are set. Otherwise the game's own files do, so the texture's name must serve.
func isPassable(texture string, contents, surface int64) bool {
	const solid, window, lava, slime, water, fog = 1, 2, 8, 16, 32, 64
	const areaPortal, playerClip, monsterClip, origin = 1 << 15, 1 << 16, 1 << 17, 1 << 24
	const hint = 1 << 8 // of the surface
	switch {
	case contents&(lava|slime|water|fog|areaPortal|origin) != 0:
		return true
	case contents&(solid|window) != 0:
		return false
	case contents&(playerClip|monsterClip) != 0 || surface&hint != 0:
		return true
	}
	folder, name := path.Split(texture)
	name = strings.TrimRight(name, "0123456789_")
	return folder != "" && slices.Contains(fluidTextures, name) || strings.HasPrefix(folder, "liquid") || strings.HasPrefix(folder, "fog") ||
		folder == "sfx/" && strings.Contains(name, "fog")
}

var fluidTextures = []string{"bluwter", "brlava", "fog", "lava", "lavacaulk", "slime", "slimecaulk", "water", "watercaulk"}

// hues gives colours to the words that textures are commonly named with.
var hues = []struct {
	word  string
	color material.Color
}{
	{"wood", material.Color{R: 0.36, G: 0.19, B: 0.08}},
	{"brick", material.Color{R: 0.45, G: 0.17, B: 0.11}},
	{"met", material.Color{R: 0.24, G: 0.27, B: 0.31}},
	{"grass", material.Color{R: 0.16, G: 0.30, B: 0.08}},
	{"rock", material.Color{R: 0.30, G: 0.27, B: 0.23}},
	{"stone", material.Color{R: 0.47, G: 0.44, B: 0.39}},
}

// materialFor returns a matte material in a colour of building materials. A sky glows blue.
func materialFor(texture string) *material.Material {
	hash, name := fnv.New32a(), baseName(texture)
	hash.Write([]byte(name))
	shade, warmth := float64(hash.Sum32()&255)/255, float64(hash.Sum32()>>8&255)/255
	color := material.Color{R: 0.36 + 0.2*warmth, G: 0.4, B: 0.44 - 0.2*warmth}
	for _, hue := range hues {
		if strings.Contains(name, hue.word) {
			color = hue.color
			break
		}
	}
	m := &material.Material{Name: texture, Color: color.Scale(0.75 + 0.5*shade), Roughness: 0.8}
	if strings.HasPrefix(name, "sky") {
		m.Color, m.Emission = material.Color{}, material.Color{R: 0.35, G: 0.55, B: 0.9}
	}
	return m
}
