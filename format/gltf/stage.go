package gltf

import (
	"cmp"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// stage gives the scene its camera and lights.
func (r *reader) stage(s *scene.Scene, all []placed) error {
	bounds := s.Bounds(0)
	if bounds.IsEmpty() {
		bounds = geom.BoxOf(geom.Vec3{})
	}
	var lamps []lamp
	for _, p := range all {
		n, frame := &r.Nodes[p.node], p.world.Then(zUp)
		if n.Camera != nil && s.Camera == nil {
			c, err := entry(r.Cameras, *n.Camera, "camera")
			if err != nil {
				return err
			}
			s.Camera = c.at(frame, bounds)
		}
		if use := n.Extensions.Punctual; use != nil {
			l, err := entry(r.Extensions.Punctual.Lights, use.Light, "light")
			if err != nil {
				return err
			}
			if l.Type == "spot" {
				r.file.Warnf(0, 0, "spot lights are read as point lights")
			}
			if frame.IsFinite() && frame.Column(2) != (geom.Vec3{}) {
				lamps = append(lamps, lamp{l, frame})
			}
		}
	}
	illuminate(s, lamps, bounds)
	return nil
}

// at returns the camera that looks down a frame's -Z, or nil if it could take no picture.
func (c *camera) at(frame geom.Transform, bounds geom.Box) *scene.Camera {
	eye, forward := frame.Column(3), frame.Column(2).Neg().Unit()
	distance := cmp.Or(max(bounds.Center().Sub(eye).Dot(forward), bounds.Size().Len()/4), 1)
	result := scene.Camera{Eye: eye, Target: eye.Add(forward.Scale(distance)), Up: frame.Column(1).Unit()}
	if c.Perspective != nil {
		result.FOV = c.Perspective.YFOV * 180 / math.Pi
	} else if c.Orthographic != nil {
		result.Orthographic, result.FOV = true, math.Atan(math.Abs(c.Orthographic.YMag)/distance)*360/math.Pi
	}
	if result.Validate() != nil {
		return nil
	}
	return &result
}

// lamp is a light that shines down a frame's -Z.
type lamp struct {
	*light
	frame geom.Transform
}

func (l lamp) color() material.Color {
	c := or(l.Color, [3]float64{1, 1, 1})
	return unitColor(c[:]).Scale(max(0, or(l.Intensity, 1)))
}

// illuminate adds the lamps to a scene. glTF gives lux and candela but no exposure, and exporters differ
// by a factor of a thousand, so the lamps keep their proportions and together light the objects fully.
func illuminate(s *scene.Scene, lamps []lamp, bounds geom.Box) {
	const fill = 0.1 // so that shadows are not black
	total := 0.0
	for _, l := range lamps {
		c := l.color()
		strength := max(c.R, c.G, c.B)
		if l.Type != "directional" {
			distance := max(l.frame.Column(3).Sub(bounds.Center()).Len(), bounds.Size().Len()/4)
			strength /= distance * distance
		}
		total += strength
	}
	if !(total > 0) || math.IsInf(total+1/total, 0) {
		return
	}
	for _, l := range lamps {
		switch c := l.color().Scale(1 / total); {
		case c == material.Color{}: // it is off, but a scene would take it for white
		case l.Type == "directional":
			s.Lights = append(s.Lights, scene.Sun{Direction: l.frame.Column(2).Neg().Unit(), Color: c})
		default:
			s.Lights = append(s.Lights, scene.PointLight{At: l.frame.Column(3), Color: c})
		}
	}
	s.Ambient, s.Background = material.Gray(fill), new(material.Gray(fill))
}
