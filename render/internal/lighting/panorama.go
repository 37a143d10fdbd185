package lighting

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render/internal/sampling"
	"github.com/hewn3d/hewn/scene"
)

// Panorama is an environment, made ready to be sampled in proportion to its brightness. For lighting,
// each pixel is a patch of even radiance.
type Panorama struct {
	width, height int
	pixels        [][3]float32
	strength      float64
	turn          float64   // in whole turns
	edges         []float64 // the Z of the top of each row, and of the bottom of the last
	rows          []float64 // the running sum of the rows' luminance times solid angle
	columns       []float32 // within each row, the running share of its luminance
	mean          float64   // luminance over the sphere
	onFloor       material.Color
}

// NewPanorama prepares an environment.
func NewPanorama(e *scene.Environment) (*Panorama, error) {
	if e.Width < 1 || e.Height < 1 || len(e.Pixels) != e.Width*e.Height {
		return nil, errors.New("the environment's pixels do not match its width and height")
	}
	p := &Panorama{
		width: e.Width, height: e.Height, pixels: e.Pixels, strength: cmp.Or(e.Strength, 1), turn: e.Turn / 360,
		rows: make([]float64, e.Height), columns: make([]float32, len(e.Pixels)),
	}
	for y := range e.Height + 1 {
		p.edges = append(p.edges, math.Cos(math.Pi*float64(y)/float64(e.Height)))
	}
	for y := range e.Height {
		var sum material.Color
		for x := range e.Width {
			sum = sum.Add(p.pixel(x, y))
		}
		running, total := 0.0, sum.Luminance()
		for x := 0; x < e.Width && total > 0; x++ {
			running += p.pixel(x, y).Luminance()
			p.columns[y*e.Width+x] = float32(running / total)
		}
		top, bottom := p.edges[y], p.edges[y+1]
		p.mean += total / float64(e.Width) * (top - bottom) / 2
		p.rows[y] = p.mean
		top, bottom = max(0, top), max(0, bottom)
		p.onFloor = p.onFloor.Add(sum.Scale((top*top - bottom*bottom) / float64(e.Width)))
	}
	if !(p.mean >= 0) || math.IsInf(p.mean+p.turn, 0) || math.IsNaN(p.turn) {
		return nil, errors.New("the environment holds numbers that are negative or not finite")
	}
	return p, nil
}

func (p *Panorama) pixel(x, y int) material.Color {
	c := p.pixels[y*p.width+x]
	return material.RGB(float64(c[0]), float64(c[1]), float64(c[2])).Scale(p.strength)
}

// place returns where a direction lies in the panorama, in pixels.
func (p *Panorama) place(dir geom.Vec3) (x, y float64) {
	around := 0.5 + math.Atan2(dir.X, dir.Y)/(2*math.Pi) + p.turn
	return (around - math.Floor(around)) * float64(p.width), math.Acos(max(-1, min(1, dir.Z))) / math.Pi * float64(p.height)
}

func (p *Panorama) density(radiance material.Color) float64 {
	return radiance.Luminance() / (4 * math.Pi * max(p.mean, 1e-300))
}

// At returns the radiance in a unit direction, and the density with which Sample picks it.
func (p *Panorama) At(dir geom.Vec3) (radiance material.Color, density float64) {
	x, y := p.place(dir)
	radiance = p.pixel(max(0, min(int(x), p.width-1)), max(0, min(int(y), p.height-1)))
	return radiance, p.density(radiance)
}

// Smooth returns the radiance in a unit direction, blended between pixels for the eye.
func (p *Panorama) Smooth(dir geom.Vec3) material.Color {
	x, y := p.place(dir)
	x, y = x+float64(p.width)-0.5, max(0, y-0.5)
	row := func(y int) material.Color {
		y = min(y, p.height-1)
		return p.pixel(int(x)%p.width, y).Lerp(p.pixel((int(x)+1)%p.width, y), x-math.Floor(x))
	}
	return row(int(y)).Lerp(row(int(y)+1), y-math.Floor(y))
}

// Sample picks a direction in proportion to its luminance.
func (p *Panorama) Sample(u geom.Vec2) (dir geom.Vec3, radiance material.Color, density float64) {
	y, down := invert(p.rows, u.Y*p.mean)
	x, across := invert(p.columns[y*p.width:][:p.width], u.X)
	z := p.edges[y] + (p.edges[y+1]-p.edges[y])*down
	around := (float64(x)+across)/float64(p.width) - 0.5 - p.turn
	ring := sampling.Circle(around - math.Floor(around)).Scale(math.Sqrt(max(0, 1-z*z)))
	radiance = p.pixel(x, y)
	return geom.V(ring.Y, ring.X, z), radiance, p.density(radiance)
}

// invert returns the step of a running sum in which a value lies, and how far into the step.
func invert[F float32 | float64](running []F, value float64) (int, float64) {
	i, _ := slices.BinarySearch(running[:len(running)-1], F(value))
	before := 0.0
	if i > 0 {
		before = float64(running[i-1])
	}
	return i, max(0, min(1, (value-before)/max(float64(running[i])-before, 1e-300)))
}
