package kernel

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Queue collects float64 rays for a wave. One goroutine uses it, for any number of trees in turn.
type Queue struct {
	Wave
	// Len is the number of rays collected, at most WaveSize.
	Len int
	// Rays tells about each of them.
	Rays [WaveSize]Queued

	narrow [WaveSize][6]float32
	frame  Frame
}

// Queued ties a ray of a wave to the one it was made from, for which a distance d of the wave is
// t = From + d * Unit.
type Queued struct {
	Index      int32
	From, Unit float64
}

// Add queues a ray if it meets bounds before limit. The wave gets it from where it enters them, less
// center and times scale, so that float32 suits rays and solids of any size and place.
func (q *Queue) Add(index int32, origin, dir geom.Vec3, limit float64, bounds *geom.Box, center geom.Vec3, scale float64) {
	from, to := Inside(bounds, origin, dir)
	if !(from <= to && from < limit) {
		return
	}
	longest := math.Abs(dir.X)
	if y := math.Abs(dir.Y); y > longest {
		longest = y
	}
	if z := math.Abs(dir.Z); z > longest {
		longest = z
	}
	o, d, narrow := origin.Add(dir.Scale(from)).Sub(center).Scale(scale), dir.Scale(1/longest), &q.narrow[q.Len]
	narrow[0], narrow[1], narrow[2] = float32(o.X), float32(o.Y), float32(o.Z)
	narrow[3], narrow[4], narrow[5] = float32(d.X), float32(d.Y), float32(d.Z)
	q.Limit[q.Len] = float32((limit - from) * longest * scale)
	q.Rays[q.Len] = Queued{index, from, 1 / (longest * scale)}
	q.Len++
}

// Launch starts the wave of the queued rays, and empties the queue. The frame's own Center and Scale
// are not used, since Add has applied them.
func (q *Queue) Launch(k Kind, frame *Frame) {
	q.frame = *frame
	q.frame.Center, q.frame.Scale = [3]float32{}, 1
	k.Launch(&q.Wave, &q.frame, q.narrow[:q.Len])
	q.Len = 0
}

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
