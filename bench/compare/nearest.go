package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/kdtree"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/octree"
)

func nearest(b *bench) error {
	mesh, err := b.model("armadillo", 0)
	if err != nil {
		return err
	}
	defer oneThread()()
	count, queries, r := b.size(1_000_000, 3000), b.size(100_000, 300), random()
	heading(fmt.Sprintf("gonum's spatial/kdtree, with %d points and %d queries from the same spread. One thread, one run; every answer is compared.", count, queries),
		"Points", "Task", "Hewn, ms", "gonum, ms", "Times as fast")
	for _, spread := range []struct {
		name  string
		point func() geom.Vec3
	}{
		{"in a cube", func() geom.Vec3 { return geom.V(r.Float64(), r.Float64(), r.Float64()) }},
		{"on a scan", func() geom.Vec3 {
			p, q, s := mesh.Triangle(r.IntN(len(mesh.Triangles)))
			return p.Lerp(q.Lerp(s, r.Float64()), math.Sqrt(r.Float64()))
		}},
	} {
		points := make([]geom.Vec3, count+queries)
		for i := range points {
			points[i] = spread.point()
		}
		if err := b.raceNearest(spread.name, points[:count], points[count:]); err != nil {
			return fmt.Errorf("points %s: %w", spread.name, err)
		}
	}
	return nil
}

func gonumPoints(points []geom.Vec3) (converted kdtree.Points) {
	for _, p := range points {
		converted = append(converted, kdtree.Point{p.X, p.Y, p.Z})
	}
	return converted
}

// answerAll times a query from each of count places.
func answerAll(count int, query func(i int) float64) (seconds float64, answers []float64) {
	answers = make([]float64, count)
	seconds, _ = best(1, func() error {
		for i := range answers {
			answers[i] = query(i)
		}
		return nil
	})
	return seconds, answers
}

func (b *bench) raceNearest(name string, points, places []geom.Vec3) error {
	var ours *octree.Points
	var theirs *kdtree.Tree
	theirPoints, theirPlaces := gonumPoints(points), gonumPoints(places)
	ourBuild, err := best(1, func() (err error) {
		ours, err = octree.NewPoints(b.ctx, points, octree.PointsOptions{})
		return err
	})
	if err != nil {
		return err
	}
	theirBuild, _ := best(1, func() error { theirs = kdtree.New(theirPoints, false); return nil })
	row(name, "build", 1000*ourBuild, 1000*theirBuild, theirBuild/ourBuild)

	room := ours.AppendNearest(nil, places[0], 20)
	radius := room[19].Distance * 1.01 // off any point, which rounding could put on either side
	ten, ball := kdtree.NewNKeeper(10), kdtree.NewDistKeeper(radius*radius)
	for _, task := range []struct {
		name         string
		ours, theirs func(i int) float64
	}{
		{"nearest", func(i int) float64 {
			near, _ := ours.Nearest(places[i])
			return near.Distance
		}, func(i int) float64 {
			_, square := theirs.Nearest(theirPlaces[i])
			return math.Sqrt(square)
		}},
		{"ten nearest", func(i int) (sum float64) {
			for _, near := range ours.AppendNearest(room[:0], places[i], 10) {
				sum += near.Distance
			}
			return sum
		}, func(i int) float64 {
			ten.Heap = append(ten.Heap[:0], kdtree.ComparableDist{Dist: math.Inf(1)})
			theirs.NearestSet(ten, theirPlaces[i])
			return sumOf(ten.Heap)
		}},
		{"within a radius", func(i int) (sum float64) {
			for near := range ours.Within(places[i], radius) {
				sum += near.Distance
			}
			return sum
		}, func(i int) float64 {
			ball.Heap = append(ball.Heap[:0], kdtree.ComparableDist{Dist: radius * radius})
			theirs.NearestSet(ball, theirPlaces[i])
			return sumOf(ball.Heap)
		}},
	} {
		ourTime, ourAnswers := answerAll(len(places), task.ours)
		theirTime, theirAnswers := answerAll(len(places), task.theirs)
		for i := range places {
			if err := agree("the sum of distances for "+task.name, ourAnswers[i], theirAnswers[i], 1e-12); err != nil {
				return err
			}
		}
		row(name, task.name, 1000*ourTime, 1000*theirTime, theirTime/ourTime)
	}
	return nil
}

func sumOf(found kdtree.Heap) (sum float64) {
	for _, f := range found {
		if f.Comparable != nil {
			sum += math.Sqrt(f.Dist)
		}
	}
	return sum
}
