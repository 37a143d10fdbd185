package quakemap

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

const (
	// eyeHeight is how far a player's eye is above the origin of a place to start.
	eyeHeight = 22
	// mostLights is how many of the lights nearest to the player are lit.
	mostLights = 16
)

// Scene returns [Map.Solid] as one object. If the map has a place for a player to start, the camera stands
// there, and the nearest of the map's lights are lit; otherwise the level is seen from outside.
func (m *Map) Scene(ctx context.Context) (*scene.Scene, error) {
	solid, err := m.Solid(ctx)
	if err != nil {
		return nil, err
	}
	if solid.IsEmpty() {
		return nil, errors.New("the map has no solid brushes")
	}
	mesh, err := solid.Mesh(ctx)
	if err != nil {
		return nil, err
	}
	s, entities := scene.Of(csg.Mesh(mesh)), m.exported()
	s.Camera = playerView(entities)
	if s.Camera == nil {
		return s, nil
	}
	s.Lights = lightsNear(entities, s.Camera.Eye)
	if len(s.Lights) == 0 {
		if !solid.TraceRay(geom.Ray{Origin: s.Camera.Eye, Dir: geom.V(0, 0, 1)}).Hit {
			return s, nil // open to the studio's light
		}
		s.Lights = []scene.Light{lamp(s.Camera.Eye, 300, geom.V(1, 1, 1))}
	}
	s.Ambient = material.Color{R: 0.18, G: 0.19, B: 0.22}
	return s, nil
}

func playerView(entities []*Entity) *scene.Camera {
	for _, class := range []string{"info_player_start", "info_player_deathmatch"} {
		for _, e := range entities {
			origin, ok := e.Vector("origin")
			if !ok || e.Class() != class {
				continue
			}
			angles, _ := e.Vector("angles")
			sin, cos := geom.SinCos(firstNumber(e.Properties["angle"], angles.Y))
			eye := origin.Add(geom.V(0, 0, eyeHeight))
			if camera := (&scene.Camera{Eye: eye, Target: eye.Add(geom.V(cos, sin, 0).Scale(256)), FOV: 65}); camera.Validate() == nil {
				return camera
			}
		}
	}
	return nil
}

// firstNumber returns the number that a property starts with, if it is a sensible one.
func firstNumber(value string, otherwise float64) float64 {
	word, _, _ := strings.Cut(strings.TrimSpace(value), " ")
	if x, err := strconv.ParseFloat(word, 64); err == nil && x > -1e9 && x < 1e9 {
		return x
	}
	return otherwise
}

func lightsNear(entities []*Entity, eye geom.Vec3) (lights []scene.Light) {
	var lamps []scene.PointLight
	for _, e := range entities {
		at, ok := e.Vector("origin")
		level := firstNumber(e.Properties["light"], 300)
		if !ok || level <= 0 || !strings.HasPrefix(e.Class(), "light") {
			continue
		}
		tint, ok := e.Vector("_color")
		if !ok || tint.MaxAbs() == 0 {
			tint = geom.V(1, 1, 1)
		}
		lamps = append(lamps, lamp(at, level, tint.Abs()))
	}
	slices.SortStableFunc(lamps, func(a, b scene.PointLight) int { return cmp.Compare(a.At.Sub(eye).Len(), b.At.Sub(eye).Len()) })
	for _, l := range lamps[:min(len(lamps), mostLights)] {
		lights = append(lights, l)
	}
	return lights
}

// lamp returns a light that is about as bright as Quake's, which fades to nothing at a distance of its level.
func lamp(at geom.Vec3, level float64, tint geom.Vec3) scene.PointLight {
	power := tint.Scale(level * level / 8 / tint.MaxAbs())
	return scene.PointLight{At: at, Color: material.Color{R: power.X, G: power.Y, B: power.Z}}
}
