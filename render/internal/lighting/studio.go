package lighting

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render/internal/sampling"
	"github.com/hewn3d/hewn/scene"
)

// Sky is light from all around that is too even to aim rays at. The zero value is black.
type Sky struct {
	Color material.Color
	// up is 0 for an even sky. In a studio it is the sign of Z toward the ceiling.
	up float64
	// matte is what a white matte surface shows in a studio, by the height of its normal.
	matte []float64
}

// studioWall is the brightness of the studio in a direction of the given height: a lit floor, dark
// walls that give polished things an outline, and a bright ceiling.
func studioWall(height float64) float64 {
	const floor, wall, ceiling = 0.42, 0.1, 0.5
	if height < 0 {
		return wall + (floor-wall)*SmoothStep(0, 0.25, -height)
	}
	return wall + (ceiling-wall)*SmoothStep(0.05, 0.85, height)
}

// SmoothStep rises from 0 to 1, without a corner, as v goes between two values.
func SmoothStep(from, to, v float64) float64 {
	t := max(0, min(1, (v-from)/(to-from)))
	return t * t * (3 - 2*t)
}

// Radiance returns what is seen in a direction.
func (s *Sky) Radiance(dir geom.Vec3) material.Color {
	if s.up == 0 {
		return s.Color
	}
	return s.Color.Scale(studioWall(s.up * dir.Z))
}

// Matte returns what a white matte surface shows under the open sky.
func (s *Sky) Matte(normal geom.Vec3) material.Color {
	if s.up == 0 {
		return s.Color
	}
	x := (s.up*normal.Z + 1) / 2 * float64(len(s.matte)-1)
	i := max(0, min(int(x), len(s.matte)-2))
	return s.Color.Scale(s.matte[i] + (s.matte[i+1]-s.matte[i])*(x-float64(i)))
}

// Studio returns a photographer's three soft lights, set up around a camera: the key high on its left,
// a fill low on its right, and a rim light behind. For a camera that looks up, all is upside down.
func Studio(camera scene.Camera) Set {
	right, _, forward := camera.Axes()
	up := geom.V(0, 0, 1)
	if forward.Z > 0.1 {
		up.Z = -1
	}
	right = geom.V(right.X, right.Y, 0).Unit()
	if right == (geom.Vec3{}) {
		right = forward.Cross(up).Unit()
	}
	near := right.Cross(geom.V(0, 0, 1))
	if near.Dot(forward) > 0.01 {
		near = near.Scale(-1)
	}
	light := func(azimuth, elevation, angle float64, color material.Color, faint bool) Sun {
		across, toward := geom.SinCos(azimuth)
		high, wide := geom.SinCos(elevation)
		at := right.Scale(across * wide).Add(near.Scale(toward * wide)).Add(up.Scale(high))
		sun := NewSun(scene.Sun{Direction: at.Scale(-1), Color: color, Angle: angle})
		sun.Faint = faint
		return sun
	}
	set := Set{Sky: Sky{Color: material.RGB(0.99, 1, 1.02), up: up.Z}, Suns: []Sun{
		light(-48, 48, 34, material.RGB(1.08, 1.06, 1.03), false),
		light(65, 18, 40, material.RGB(0.19, 0.2, 0.21), true),
		light(140, 38, 30, material.Gray(0.42), true),
	}}
	const heights, rays = 16, 256
	for i := range heights + 1 {
		height := 2*float64(i)/heights - 1
		frame, sum := sampling.About(sampling.Cone(geom.V2((1-height)/2, 0), 2)), 0.0
		for n := range rays {
			sum += studioWall(frame.World(sampling.Cosine(sampling.Pixel(0, 0, rays, 0).Sample(n).Pair(0))).Z)
		}
		set.Sky.matte = append(set.Sky.matte, sum/rays)
	}
	return set
}
