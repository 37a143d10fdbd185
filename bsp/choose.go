package bsp

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// The expected cost of a tree is one, plus the cost of each side times the chance of going there. A side
// that is not built yet is guessed to cost its number of faces to the power growth (Naylor's model).
const (
	growth = 0.8
	// splitWeight is what a face that the plane cuts counts for on each side.
	splitWeight = 2.5
	// nearSurface is the share of queries taken to be near the faces, the rest being spread evenly
	// through the cell. Moving things stay near faces, and it keeps thin cells from being peeled.
	nearSurface = 0.4
	// faceCandidates is how many of the largest faces offer their planes.
	faceCandidates = 16
	// fewFaces is the most for which only the planes of faces are candidates.
	fewFaces = 24
)

// sampleSize is about how many faces a candidate is tried on.
const sampleSize = 96

// tally counts faces, or solids, by their place about a plane.
type tally [4]float64

// cost returns the expected cost of splitting there, if a share of the volume lies behind.
func (t tally) cost(volumeBehind float64) float64 {
	back, front := t[poly.Back]+splitWeight*t[poly.Across], t[poly.Front]+splitWeight*t[poly.Across]
	if back+front == 0 {
		return 0
	}
	chance := (1-nearSurface)*volumeBehind + nearSurface*back/(back+front)
	return chance*guess(back) + (1-chance)*guess(front)
}

func guess(count float64) float64 {
	if count == 0 {
		return 0
	}
	return math.Exp(growth * math.Log(count))
}

// shareBehind returns the share of a cell's volume that lies behind a plane.
func shareBehind(cell poly.Cell, volume float64, plane geom.Plane) float64 {
	if volume <= 0 {
		return 0.5
	}
	return min(1, max(0, cell.VolumeBehind(plane)/volume))
}

// chooser weighs candidate planes for a cell. It works in floating point: any choice gives the right solid.
type chooser struct {
	cell         poly.Cell
	volume, near float64
	points       []geom.Vec3 // the corners of the sampled faces
	ends         []int       // where each face's corners end
}

func (c *chooser) cost(plane geom.Plane) float64 {
	var t tally
	from := 0
	for _, end := range c.ends {
		var place poly.Place
		for _, p := range c.points[from:end] {
			if distance := plane.Distance(p); distance > c.near {
				place |= poly.Front
			} else if distance < -c.near {
				place |= poly.Back
			}
		}
		t[place]++
		from = end
	}
	return t.cost(shareBehind(c.cell, c.volume, plane))
}

// cheapestPlane returns the best of the planes of the largest faces and of some axis planes through vertices.
func cheapestPlane(cell poly.Cell, faces []fragment) *poly.Plane {
	if len(faces) == 1 {
		return faces[0].Plane
	}
	corners := 4 * min(len(faces), 2*sampleSize)
	c := chooser{cell: cell, volume: cell.Volume(), points: make([]geom.Vec3, 0, corners), ends: make([]int, 0, corners/4)}
	for i := 0; i < len(faces); i += max(1, len(faces)/sampleSize) {
		for _, corner := range faces[i].Corners {
			c.points = append(c.points, corner.At)
		}
		c.ends = append(c.ends, len(c.points))
	}
	c.near = tolerance.Plane.Times(max(c.points[0].MaxAbs(), c.points[1].MaxAbs()))

	var best *poly.Plane
	least := math.Inf(1)
	for _, face := range largest(faces, make([]fragment, 0, faceCandidates)) {
		if cost := c.cost(face.Plane.Plane); best == nil || cost < least {
			best, least = face.Plane, cost
		}
	}
	if len(faces) <= fewFaces {
		return best
	}
	axis, position := -1, 0.0
	for a, values := range axisCandidates(faces) {
		for i, value := range values {
			if i > 0 && value == values[i-1] || math.IsInf(value, 0) {
				continue
			}
			if cost := c.cost(geom.Plane{Normal: geom.Vec3{}.With(a, 1), Offset: value}); cost < least {
				axis, position, least = a, value, cost
			}
		}
	}
	if axis >= 0 {
		return poly.AxisPlane(axis, position)
	}
	return best
}

// largest returns the faces of greatest area, in top's storage.
func largest(faces, top []fragment) []fragment {
	for _, face := range faces {
		if len(top) < faceCandidates {
			top = append(top, face)
		} else if last := &top[len(top)-1]; face.area > last.area {
			*last = face
		} else {
			continue
		}
		for i := len(top) - 1; i > 0 && top[i].area > top[i-1].area; i-- {
			top[i], top[i-1] = top[i-1], top[i]
		}
	}
	return top
}

// axisCandidates returns for each axis the least, the middle and the greatest coordinates among the
// model's own vertices in the faces. They are infinite if there is none.
func axisCandidates(faces []fragment) (candidates [3][5]float64) {
	var buffer [64]geom.Vec3
	sample, box, stride, seen := buffer[:0], geom.BoxOf(), 1+len(faces)/16, 0
	for i := range faces {
		for _, corner := range faces[i].Corners {
			if !corner.IsExact() {
				continue
			}
			if !box.Contains(corner.At) {
				box = box.Extend(corner.At)
			}
			if seen%stride == 0 && len(sample) < cap(sample) {
				sample = append(sample, corner.At)
			}
			seen++
		}
	}
	if len(sample) < 8 && len(faces) > 16 {
		// The faces are of planes, not of points. Planes near their corners do as well.
		for i := 0; i < len(faces); i += stride {
			sample = append(sample, geom.VecFrom(faces[i].Corners[0].At.Array32()))
		}
	}
	var values [len(buffer)]float64
	for axis := range candidates {
		for i, p := range sample {
			values[i] = p.At(axis)
		}
		low, high, n := box.Min.At(axis), box.Max.At(axis), len(sample)
		candidates[axis] = [5]float64{low, low, low, low, high}
		if n > 0 {
			slices.Sort(values[:n])
			candidates[axis] = [5]float64{low, values[n*3/8], values[n/2], values[n*5/8], high}
		}
	}
	return candidates
}
