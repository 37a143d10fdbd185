package main

import (
	"fmt"
	"math"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/scene"
)

func rays(b *bench) error {
	if _, err := b.command("gcc", "-O2", "-o", "embree", b.source("peers/embree.c"), "-lembree3", "-lm"); err != nil {
		return err
	}
	defer oneThread()()
	heading(fmt.Sprintf("Embree %s, the better of single rays and packets of 16. One thread, the best of %d runs; distances are compared.",
		b.version("libembree-dev"), b.runs()), "Mesh", "Triangles", "Task", "Hewn", "Embree", "Times as fast")
	ratios := map[string][]float64{}
	for _, m := range []struct {
		name        string
		quarterings int
	}{{"fandisk_large", 0}, {"armadillo", 0}, {"bunny00", 0}, {"refined_elephant", 2}}[:b.size(4, 1)] {
		mesh, err := b.model(m.name, m.quarterings)
		if err == nil {
			err = b.raceRays(m.name, mesh, ratios)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
	}
	fmt.Printf("\nGeometric means: camera %.2f, bounces %.2f, build %.2f.\n", mean(ratios["camera"]), mean(ratios["bounces"]), mean(ratios["build"]))
	return nil
}

func (b *bench) raceRays(name string, mesh *geom.Mesh, ratios map[string][]float64) error {
	var tracer *raytrace.Tracer
	build, err := best(b.runs(), func() (err error) {
		tracer, err = raytrace.New(b.ctx, []csg.Solid{csg.Mesh(mesh)}, raytrace.Options{})
		return err
	})
	if err == nil {
		err = b.writeArrays("mesh", mesh)
	}
	if err != nil {
		return err
	}
	camera := cameraRays(mesh, b.size(1024, 64))
	bounces := bounceRays(tracer, camera)
	theirBuild := math.Inf(1)
	for i, task := range []string{"camera", "bounces"} {
		rays := [][][6]float32{camera, bounces}[i]
		var embree struct{ Build, Trace float64 }
		if err := writeNumbers(b, "rays", rays); err != nil {
			return err
		}
		if err := b.ask(&embree, "./embree", fmt.Sprint(b.runs())); err != nil {
			return err
		}
		distances := make([]float32, len(rays))
		seconds, _ := best(b.runs(), func() error { tracer.Distances(rays, distances); return nil })
		if err := b.checkDistances(distances); err != nil {
			return fmt.Errorf("%s: %w", task, err)
		}
		millions := float64(len(rays)) / 1e6
		row(name, len(mesh.Triangles), task+", Mrays/s", millions/seconds, millions/embree.Trace, embree.Trace/seconds)
		ratios[task], theirBuild = append(ratios[task], embree.Trace/seconds), min(theirBuild, embree.Build)
	}
	row(name, len(mesh.Triangles), "build, ms", 1000*build, 1000*theirBuild, theirBuild/build)
	ratios["build"] = append(ratios["build"], theirBuild/build)
	return nil
}

// checkDistances allows one ray in a thousand to differ, since those that graze an edge may go either way.
func (b *bench) checkDistances(ours []float32) error {
	theirs, err := b.readFloats("distances", len(ours))
	if err != nil {
		return err
	}
	differ := 0
	for i, t := range ours {
		if t != theirs[i] && !(math.Abs(float64(t-theirs[i])) < 1e-3) {
			differ++
		}
	}
	if differ*1000 > len(ours) {
		return fmt.Errorf("%d of %d distances differ from Embree's", differ, len(ours))
	}
	return nil
}

func packed(r geom.Ray) (six [6]float32) {
	*(*[3]float32)(six[:]), *(*[3]float32)(six[3:]) = r.Origin.Array32(), r.Dir.Array32()
	return six
}

// cameraRays returns those of a square picture that frames the mesh, in tiles of 4 by 4.
func cameraRays(mesh *geom.Mesh, side int) (rays [][6]float32) {
	camera := scene.Camera{Eye: geom.V(2, -3, 1.5)}.Frame(mesh.Vertices, 1)
	for i := range side * side {
		tile, across := i/16, side/4
		x, y := tile%across*4+i%4, tile/across*4+i/4%4
		rays = append(rays, packed(camera.Ray(geom.V2(float64(x)+0.5, float64(y)+0.5).Scale(1/float64(side)), 1)))
	}
	return rays
}

// bounceRays returns as many rays again, scattered as by a matte surface from where the first ones hit.
func bounceRays(tracer *raytrace.Tracer, first [][6]float32) [][6]float32 {
	var hits []geom.Ray // points just off the surface, and their normals
	for _, six := range first {
		ray := geom.Ray{Origin: geom.VecFrom([3]float32(six[:])), Dir: geom.VecFrom([3]float32(six[3:]))}
		if hit, ok := tracer.Cast(ray); ok {
			normal := hit.Normal.Scale(math.Copysign(1, -hit.Normal.Dot(ray.Dir)))
			hits = append(hits, geom.Ray{Origin: hit.Point.Add(normal.Scale(1e-4)), Dir: normal})
		}
	}
	r, rays := random(), make([][6]float32, len(first))
	for i := range rays {
		from := hits[i%len(hits)]
		rays[i] = packed(geom.Ray{Origin: from.Origin, Dir: from.Dir.Add(direction(r).Scale(0.999)).Unit()})
	}
	return rays
}
