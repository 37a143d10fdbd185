package session

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/viewer/internal/figure"
	"github.com/hewn3d/hewn/viewer/internal/model"
	"github.com/hewn3d/hewn/viewer/internal/orbit"
)

var studioSky = [2]material.Color{figure.Hex(0xf6f7f9).Color(), figure.Hex(0xd3d9e2).Color()}

// Frame returns what to draw.
func (s *Session) Frame() *figure.Frame {
	f := &figure.Frame{Size: s.size, Window: s.window, Scale: s.scale, Revision: s.revision, Camera: s.lens(), Sky: studioSky, Section: s.plane(), Traced: s.traced}
	f.Sprites = s.display.Lay(s.content(), s.size, s.scale)
	room := geom.Box{}.Grow(1)
	if m := s.model; m != nil {
		room, f.Drawing = m.Room, s.drawing()
		if f.Section != nil { // a hair deeper, or a face that lies in the plane would be only partly cut away
			f.Section.Offset -= m.Bounds.Size().MaxAbs() / 2e4
		}
		if sky := m.Scene.Background; sky != nil {
			f.Sky = [2]material.Color{*sky, *sky}
		}
		f.Grid = s.grid()
		if f.Grid != nil {
			room = room.Union(geom.BoxOf(f.Grid.Center).Grow(f.Grid.Radius))
		}
		room = room.Union(m.Bounds.Grow(m.Bounds.Size().MaxAbs())) // a tree's root is larger than the model
	}
	f.Depths = orbit.Depths(f.Camera, room)
	return f
}

func (s *Session) drawing() (d figure.Drawing) {
	layer := s.layer
	if layer == nil {
		layer = &model.Layer{WithObjects: true}
	}
	if layer.WithObjects && s.traced == nil {
		d = s.model.Draw(s.time, s.lens(), layer.Edges)
	}
	d.Parts, d.Strokes, d.Blocks = slices.Concat(d.Parts, layer.Parts), slices.Concat(d.Strokes, layer.Strokes), layer.Blocks
	if s.probe != nil {
		d.Strokes = append(d.Strokes, s.probe.Strokes...)
	}
	if len(s.picks) > 0 {
		lines, origin := &figure.Lines{}, s.picks[0].Point
		for _, spot := range s.picks {
			at := spot.Point.Sub(origin)
			lines.Add(at, at.Add(spot.Normal.Scale(orbit.Distance(s.camera)*s.camera.Slope()/8)), pickInk)
			lines.Add(geom.Vec3{}, at, pickInk)
		}
		d.Strokes = append(d.Strokes, figure.Stroke{Placed: figure.Placed[figure.Lines]{Shape: lines, Place: geom.Translate(origin)}, Width: 2, XRay: true})
	}
	return d
}

// grid returns the ground just below the model, ruled at a power of ten, unless a floor is in sight.
func (s *Session) grid() *figure.Grid {
	if s.noGrid || s.view == model.RayTraced || s.model.HasFloor && (s.layer == nil || s.layer.WithObjects) {
		return nil
	}
	box := s.model.Bounds
	size := box.Size().Len()
	return &figure.Grid{Center: box.Center().With(2, box.Min.Z-size/1000), Radius: 1.3 * size, Step: math.Pow(10, math.Floor(math.Log10(size/4)))}
}
