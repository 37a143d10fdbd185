package scad

import (
	"fmt"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scad/internal/source"
	"github.com/hewn3d/hewn/scad/internal/value"
	"github.com/hewn3d/hewn/scene"
)

// Camera returns the view that OpenSCAD describes by $vpt, $vpr and $vpd: it looks at a target from a
// distance, straight down before it is turned about X, Y and Z by the rotation.
func Camera(target, rotation geom.Vec3, distance float64) scene.Camera {
	turn := geom.Rotate(geom.V(1, 0, 0), rotation.X).Then(geom.Rotate(geom.V(0, 1, 0), rotation.Y)).Then(geom.Rotate(geom.V(0, 0, 1), rotation.Z))
	return scene.Camera{Eye: target.Add(turn.Column(2).Scale(distance)), Target: target, Up: turn.Column(1), FOV: 22.5}
}

// camera returns the view that a model's $ variables ask for, or nil.
func camera(specials map[string]value.Value, files *source.Set) *scene.Camera {
	read := func(name string, into []float64) bool {
		v, given := specials[name]
		if v.IsNumber() {
			v = value.Numbers(v.Float())
		}
		if given && !v.Floats(into) {
			files.Warn(files.Start(), fmt.Sprintf("%s cannot be %s, so it is ignored", name, value.Brief(specials[name])))
			return false
		}
		return given
	}
	target, rotation, distance, fov := [3]float64{}, [3]float64{55, 0, 25}, []float64{140}, []float64{22.5}
	aimed, turned, placed, zoomed := read("$vpt", target[:]), read("$vpr", rotation[:]), read("$vpd", distance), read("$vpf", fov)
	if !aimed && !turned && !placed && !zoomed {
		return nil
	}
	view := Camera(geom.VecFrom(target), geom.VecFrom(rotation), distance[0])
	view.FOV, view.Fit = fov[0], !aimed && !placed
	if err := view.Validate(); err != nil {
		files.Warn(files.Start(), fmt.Sprintf("$vpt, $vpr, $vpd and $vpf are ignored: %v", err))
		return nil
	}
	return &view
}
