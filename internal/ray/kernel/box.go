package kernel

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// Inside returns the stretch of a ray from t = 0 on that lies in a box: none unless enter <= exit.
// It is geom.Box.Clip for hot paths, where Go would copy a Box or a Ray through memory.
func Inside(box *geom.Box, origin, dir geom.Vec3) (enter, exit float64) {
	exit = math.MaxFloat64
	enter, exit = slab(enter, exit, box.Min.X-origin.X, box.Max.X-origin.X, 1/dir.X)
	enter, exit = slab(enter, exit, box.Min.Y-origin.Y, box.Max.Y-origin.Y, 1/dir.Y)
	return slab(enter, exit, box.Min.Z-origin.Z, box.Max.Z-origin.Z, 1/dir.Z)
}

func slab(enter, exit, low, high, inverse float64) (float64, float64) {
	low, high = low*inverse, high*inverse
	if inverse < 0 {
		low, high = high, low
	}
	if low > enter {
		enter = low
	}
	if high < exit {
		exit = high
	}
	return enter, exit
}

// Holds is geom.Box.Contains for hot paths.
func Holds(box *geom.Box, p *geom.Vec3) bool {
	return p.X >= box.Min.X && p.X <= box.Max.X && p.Y >= box.Min.Y && p.Y <= box.Max.Y && p.Z >= box.Min.Z && p.Z <= box.Max.Z
}

// Meeting appends the index of each ray that is inside a box somewhere up to its limit. It leaves a ray
// at the first slab that rules it out, and Z comes first since most models stand on a floor.
func Meeting(near []int32, box *geom.Box, rays []geom.Ray, limits []float64) []int32 {
	limits = limits[:len(rays)]
	for i := range rays {
		ray := &rays[i]
		if !(limits[i] >= 0) || ray.Origin.Z > box.Max.Z && ray.Dir.Z >= 0 {
			continue
		}
		if Holds(box, &ray.Origin) {
			near = append(near, int32(i))
			continue
		}
		enter, exit := 0.0, math.MaxFloat64
		if limits[i] < exit {
			exit = limits[i]
		}
		enter, exit = slab(enter, exit, box.Min.Z-ray.Origin.Z, box.Max.Z-ray.Origin.Z, 1/ray.Dir.Z)
		if enter > exit {
			continue
		}
		enter, exit = slab(enter, exit, box.Min.X-ray.Origin.X, box.Max.X-ray.Origin.X, 1/ray.Dir.X)
		if enter > exit {
			continue
		}
		enter, exit = slab(enter, exit, box.Min.Y-ray.Origin.Y, box.Max.Y-ray.Origin.Y, 1/ray.Dir.Y)
		if enter <= exit {
			near = append(near, int32(i))
		}
	}
	return near
}

// Reciprocal is what [MeetingAgain] needs of a ray's direction.
type Reciprocal struct {
	inverse geom.Vec3
	// backward is 1 along each axis that the ray goes down.
	backward [3]uint8
}

// Set prepares for a direction.
func (r *Reciprocal) Set(dir geom.Vec3) {
	r.inverse = geom.V(1/dir.X, 1/dir.Y, 1/dir.Z)
	r.backward = [3]uint8{uint8(math.Float64bits(dir.X) >> 63), uint8(math.Float64bits(dir.Y) >> 63), uint8(math.Float64bits(dir.Z) >> 63)}
}

// MeetingAgain is Meeting for rays that are tried against several boxes. It has no branch to mispredict:
// floats that are not negative are in the order of their bits, and all others come before them.
func MeetingAgain(near []int32, box *geom.Box, rays []geom.Ray, reciprocals []Reciprocal, limits []float64) []int32 {
	bits := func(v float64) int64 { return int64(math.Float64bits(v)) }
	x, y, z := [2]float64{box.Min.X, box.Max.X}, [2]float64{box.Min.Y, box.Max.Y}, [2]float64{box.Min.Z, box.Max.Z}
	count := len(near)
	near = slices.Grow(near, len(rays))[:count+len(rays)]
	reciprocals, limits = reciprocals[:len(rays)], limits[:len(rays)]
	for i := range rays {
		from, r := &rays[i].Origin, &reciprocals[i]
		enter := max(0, bits((x[r.backward[0]&1]-from.X)*r.inverse.X), bits((y[r.backward[1]&1]-from.Y)*r.inverse.Y), bits((z[r.backward[2]&1]-from.Z)*r.inverse.Z))
		exit := min(bits(limits[i]), bits((x[^r.backward[0]&1]-from.X)*r.inverse.X), bits((y[^r.backward[1]&1]-from.Y)*r.inverse.Y), bits((z[^r.backward[2]&1]-from.Z)*r.inverse.Z))
		near[count] = int32(i)
		if enter <= min(exit, bits(math.MaxFloat64)) {
			count++
		}
	}
	return near[:count]
}
