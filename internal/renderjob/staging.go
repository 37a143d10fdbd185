package renderjob

import (
	"cmp"
	"context"

	"github.com/hewn3d/hewn/format/hdr"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// Staging is changes to a scene's camera and surroundings. A nil or empty field changes nothing.
type Staging struct {
	// YUp stands up objects that were made with Y up.
	YUp bool
	// Camera replaces the scene's. From is a direction from which to frame the objects. The others
	// replace the camera's fields.
	Camera                *scene.Camera
	From, Eye, Target, Up *geom.Vec3
	FOV, Aperture, Focus  *float64
	Orthographic          *bool

	Background *material.Color
	Ground     *bool
	// Environment names an .hdr panorama.
	Environment string
	Section     *Section
}

func (g *Staging) apply(ctx context.Context, s *scene.Scene) error {
	if g.YUp {
		upright := geom.Rotate(geom.V(1, 0, 0), 90)
		for i, o := range s.Objects {
			s.Objects[i].Solid = o.Solid.Transform(upright)
			s.Objects[i].Motion = o.Motion.Transform(upright)
		}
	}
	if err := g.aim(s); err != nil {
		return CameraError{err}
	}
	s.Background = cmp.Or(g.Background, s.Background)
	if g.Ground != nil {
		s.Ground = scene.GroundOff
		if *g.Ground {
			s.Ground = scene.GroundOn
		}
	}
	if g.Environment == "" {
		return nil
	}
	file, err := input.Open(g.Environment, input.Options{Snapshot: input.SnapshotOf(ctx)})
	if err == nil {
		s.Environment, err = hdr.Read(file)
	}
	return err
}

// aim gives the scene its camera.
func (g *Staging) aim(s *scene.Scene) error {
	c := scene.DefaultCamera()
	override(&c, cmp.Or(g.Camera, s.Camera))
	switch {
	case g.From != nil:
		c.Eye, c.Target = *g.From, geom.Vec3{}
		c.Fit = true
	case g.Eye != nil:
		if box := s.Bounds(0); c.Fit && box.IsFinite() {
			c.Target = box.Center()
		}
		c.Eye = *g.Eye
		c.Fit = false
	}
	override(&c.Up, g.Up)
	override(&c.FOV, g.FOV)
	override(&c.Orthographic, g.Orthographic)
	override(&c.Aperture, g.Aperture)
	override(&c.Focus, g.Focus)
	s.Camera = &c
	if g.Target != nil {
		if c.Fit && c.Validate() == nil { // keep the direction and the distance
			c = s.View(4.0 / 3)
			c.Eye = c.Eye.Add(g.Target.Sub(c.Target))
		}
		c.Target = *g.Target
	}
	return c.Validate()
}

func override[T any](setting, value *T) {
	if value != nil {
		*setting = *value
	}
}

// Section is a cut across an axis, which takes away the side that faces the camera.
type Section struct {
	Axis int
	// Level is the place along the axis. Nil is the middle of the objects.
	Level *float64
}

func (c *Section) plane(s *scene.Scene, time float64) *geom.Plane {
	level, side := 0.0, 1.0
	if box := s.Bounds(time); box.IsFinite() {
		level = box.Center().At(c.Axis)
	}
	override(&level, c.Level)
	if s.Camera.Eye.At(c.Axis) < s.Camera.Target.At(c.Axis) {
		side = -1
	}
	return &geom.Plane{Normal: geom.Vec3{}.With(c.Axis, side), Offset: side * level}
}
