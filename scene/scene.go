// Package scene gathers named solids with the lights, camera and motion that make a picture of them.
//
// A [Scene] is plain data. Every file that Hewn reads becomes one, and only Objects is needed: without a
// camera the view frames the objects, and without lights they stand in a studio.
package scene

import (
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
)

// Scene is a set of objects and the way they are lit and seen. Space is right-handed with Z up.
type Scene struct {
	// Objects are separate solids. They may overlap, and a mesh among them may be open.
	Objects []Object
	// Camera is the point of view. Nil stands for [DefaultCamera].
	Camera *Camera
	// Lights light the objects. With none, the objects stand in a studio unless NoStudio is set.
	Lights []Light
	// NoStudio leaves a scene without Lights to its background, ambient light and glowing solids.
	NoStudio bool
	// Background is the radiance of the sky. Nil stands for the studio's backdrop, or else for black.
	Background *material.Color
	// Ambient is light that reaches every surface, in direct rendering only.
	Ambient material.Color
	// Environment, if not nil, surrounds the objects and lights them in place of the studio. It is
	// also what the camera sees behind them, unless there is a Background.
	Environment *Environment
	// Ground tells whether the objects stand on an unseen floor that shows only their shadows.
	Ground Ground
	// Picture is how the scene asks to be rendered.
	Picture Picture
	// Unit is what the numbers mean, if that is known. Only writing a file takes notice of it.
	Unit Unit
}

// Object is a solid with a name. Its materials are part of the solid.
type Object struct {
	// Name identifies the object in reports. It may be empty.
	Name string
	// Solid is the object as it stands at time 0.
	Solid csg.Solid
	// Motion moves it from time 0 to time 1.
	Motion Motion
}

// Of returns a scene with one unnamed object for each solid.
func Of(solids ...csg.Solid) *Scene {
	s := &Scene{Objects: make([]Object, len(solids))}
	for i, solid := range solids {
		s.Objects[i].Solid = solid
	}
	return s
}

// At returns the object's solid as it stands at a time.
func (o Object) At(time float64) csg.Solid {
	if time == 0 || o.Motion.IsZero() {
		return o.Solid
	}
	return o.Solid.Transform(o.Motion.At(time))
}

// Solids returns the solid of each object, in order, as it stands at a time.
func (s *Scene) Solids(time float64) []csg.Solid {
	solids := make([]csg.Solid, len(s.Objects))
	for i, o := range s.Objects {
		solids[i] = o.At(time)
	}
	return solids
}

// Union returns all the objects at a time as one solid. A lone object is returned as it is.
func (s *Scene) Union(time float64) csg.Solid {
	if len(s.Objects) == 1 {
		return s.Objects[0].At(time)
	}
	operands := make([]*graph.Node, len(s.Objects))
	for i, o := range s.Objects {
		operands[i] = graph.Of(o.At(time))
	}
	return csg.Solid(graph.Wrap(graph.Combine(graph.Union, graph.JoinOpen(operands))))
}

// Bounds returns a box around the objects at a time. Unbounded ones, such as a halfspace that serves
// as a floor, are left out.
func (s *Scene) Bounds(time float64) geom.Box {
	all := geom.BoxOf()
	for _, o := range s.Objects {
		if box := o.At(time).Bounds(); box.IsFinite() {
			all = all.Union(box)
		}
	}
	return all
}

// InStudio reports whether the scene leaves its lighting to the studio.
func (s *Scene) InStudio() bool { return len(s.Lights) == 0 && s.Environment == nil && !s.NoStudio }
