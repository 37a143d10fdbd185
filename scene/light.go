package scene

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// Light is a [Sun] or a [PointLight].
type Light interface{ isLight() }

// Sun is a light so far away that its rays are parallel.
type Sun struct {
	// Direction is the way the light travels. It need not have length 1.
	Direction geom.Vec3
	// Color is what a white matte surface shows when it faces the sun. Zero stands for white.
	Color material.Color
	// Angle is the sun's apparent diameter in degrees. Above 0 it softens shadows.
	Angle float64
}

// PointLight is a light at one place, which fades with the square of the distance.
type PointLight struct {
	At geom.Vec3
	// Color is what a white matte surface shows when it faces the light from a distance of 1. Zero
	// stands for white.
	Color material.Color
}

func (Sun) isLight()        {}
func (PointLight) isLight() {}

// Environment is light from far away in every direction: a panorama in latitude and longitude.
type Environment struct {
	Width, Height int
	// Pixels holds linear RGB radiance row by row, from the zenith down. The middle column lies toward +Y.
	Pixels [][3]float32
	// Strength multiplies the radiance. Zero stands for 1.
	Strength float64
	// Turn is an angle in degrees by which the panorama is turned about +Z.
	Turn float64
}
