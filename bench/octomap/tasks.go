package main

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"time"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/octree"
)

// boxReach is how far a query's box extends from its point, in voxels.
const boxReach = 4

// workload is two tangles of tubes, in voxels one unit wide, and points among them.
type workload struct {
	a, b *octree.Region
	// points holds the queries. The first few are in empty space, and rays run from them to the next few.
	points [][3]float32
	few    int
}

func newWorkload(depth, points int) (*workload, error) {
	random, side := rand.New(rand.NewPCG(1, 2)), float64(int(1)<<depth)
	point := func() geom.Vec3 { // in 64ths, so that float32 holds sums and differences exactly
		coordinate := func() float64 { return (2*math.Floor(32*side*random.Float64()) + 1) / 64 }
		return geom.V(coordinate(), coordinate(), coordinate())
	}
	var tangles [2]*octree.Region
	for i := range tangles {
		var err error
		if tangles[i], err = octree.NewRegion(octree.Grid{Voxel: 1, Depth: depth}); err != nil {
			return nil, err
		}
		for range 20 {
			tangles[i].Fill(octree.CapsuleBrush(point(), point(), side*(0.02+0.06*random.Float64())), nil)
		}
	}
	w := &workload{a: tangles[0], b: tangles[1], few: points / 10}
	for len(w.points) < points {
		if p := point(); len(w.points) >= w.few || !w.a.Contains(p) {
			w.points = append(w.points, p.Array32())
		}
	}
	return w, nil
}

// A task gives a list of answers, or a region whose count of voxels is the answer.
type task struct {
	name string
	// prepare, if not nil, runs before the clock starts.
	prepare func()
	work    func() (*octree.Region, []int64, error)
	// slack is the share of the answers that may differ.
	slack float64
}

func (w *workload) tasks() []task {
	operation := func(name string, combine func(context.Context, *octree.Region, *octree.Region) (*octree.Region, error)) task {
		return task{name: name, work: func() (*octree.Region, []int64, error) {
			r, err := combine(context.Background(), w.a, w.b)
			return r, nil, err
		}}
	}
	queries := func(name string, count int, slack float64, ask func(i int, p geom.Vec3) int64) task {
		answers := make([]int64, count)
		return task{name: name, slack: slack, work: func() (*octree.Region, []int64, error) {
			for i := range answers {
				answers[i] = ask(i, geom.VecFrom(w.points[i]))
			}
			return nil, answers, nil
		}}
	}
	var edited *octree.Region
	return []task{
		operation("union", octree.Union), operation("intersection", octree.Intersection), operation("difference", octree.Difference),
		queries("volume", 1, 0, func(int, geom.Vec3) int64 { return int64(w.a.Count()) }),
		queries("points", len(w.points), 0, func(_ int, p geom.Vec3) int64 { return flagged(w.a.Contains(p)) }),
		queries("boxes", w.few, 0, func(_ int, p geom.Vec3) int64 { return flagged(w.a.Overlaps(geom.Box{Min: p, Max: p}.Grow(boxReach))) }),
		// OctoMap rounds directions to float32, and ends a ray by the distance to a voxel's centre.
		queries("rays", w.few, 0.005, w.firstVoxel),
		{name: "edits", prepare: func() { edited = w.a.Clone() }, work: func() (*octree.Region, []int64, error) {
			for i, p := range w.points[:w.few] {
				edited.Set(int(p[0]), int(p[1]), int(p[2]), octree.Content{Solid: i%2 == 1})
			}
			return edited, nil, nil
		}},
	}
}

func (w *workload) firstVoxel(i int, from geom.Vec3) int64 {
	hit, found := w.a.CastBetween(geom.Ray{Origin: from, Dir: geom.VecFrom(w.points[w.few+i]).Sub(from)}, 0, 1)
	if !found {
		return -1
	}
	return int64(hit.Voxel.X) | int64(hit.Voxel.Y)<<16 | int64(hit.Voxel.Z)<<32
}

func flagged(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// measure returns the best time of some runs, and the answers.
func (t task) measure(runs int) (seconds float64, answers []int64, err error) {
	seconds = math.Inf(1)
	for range runs {
		if t.prepare != nil {
			t.prepare()
		}
		runtime.GC()
		var region *octree.Region
		start := time.Now()
		if region, answers, err = t.work(); err != nil {
			return 0, nil, err
		}
		seconds = min(seconds, time.Since(start).Seconds())
		if region != nil {
			answers = []int64{int64(region.Count())}
		}
	}
	return seconds, answers, nil
}

// check compares answers with those in one of OctoMap's files.
func (t task) check(answers []int64, file string) error {
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if len(data) != 8*len(answers) {
		return fmt.Errorf("OctoMap gave %d answers, not %d", len(data)/8, len(answers))
	}
	differences := 0
	for i, answer := range answers {
		if int64(binary.NativeEndian.Uint64(data[8*i:])) != answer {
			differences++
		}
	}
	if float64(differences) > t.slack*float64(len(answers)) {
		return fmt.Errorf("%d of %d answers differ from OctoMap's", differences, len(answers))
	}
	return nil
}
