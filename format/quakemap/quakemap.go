// Package quakemap reads the brush files (.map) of Quake and its kin, as editors such as TrenchBroom save
// them: the standard and Valve 220 face formats, with the extra numbers of Quake 2 and 3, and brush
// primitives. Coordinates are kept as they are, with Z up.
package quakemap

import (
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// Map is the content of a file.
type Map struct {
	// Entities are in the order of the file. The first is usually the world.
	Entities []Entity
}

// Entity is a thing in a level: the world, a door, a light, a place to start.
type Entity struct {
	// Properties holds its keys and values, "classname" among them.
	Properties map[string]string
	Brushes    []Brush
	// Line is where it starts in the file.
	Line int
}

// Brush is a convex solid. One that encloses nothing is left out, with a warning.
type Brush struct {
	Faces []Face
	// Solid is what the faces enclose, with their materials.
	Solid *bsp.Solid
	// Line is where it starts in the file.
	Line int
}

// Face is a side of a brush.
type Face struct {
	// Points lie in its plane, and run clockwise when seen from outside.
	Points [3]geom.Vec3
	// Material is named after the texture, and shared by the faces that have it. Textures themselves are in
	// the game's archives, so it has a plain colour that follows from the name.
	Material *material.Material

	// passable is set if the face makes its whole brush a liquid, a fog or a compiler's tool.
	passable bool
}

// Class returns the entity's classname.
func (e *Entity) Class() string { return e.Properties["classname"] }

// Vector returns a property that is three numbers, such as "origin".
func (e *Entity) Vector(key string) (v geom.Vec3, ok bool) {
	words := strings.Fields(e.Properties[key])
	if len(words) != 3 {
		return v, false
	}
	for axis, word := range words {
		x, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return geom.Vec3{}, false
		}
		v = v.With(axis, x)
	}
	return v, v.IsFinite()
}
