package main

import (
	"errors"
	"fmt"
	"math"
	"runtime"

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
	heading(fmt.Sprintf("Embree %s. One thread, the best of %d runs; distances are compared. A batch is set against the better of Embree's single "+
		"rays and packets of 16, and Cast against rtcIntersect1. In the last column both are held to AVX2.", b.version("libembree-dev"), b.runs()),
		"Mesh", "Triangles", "Task", "Hewn", "Embree", "Times as fast", "With AVX2")
	ratios := map[string][2][]float64{}
	for _, m := range []struct {
		name        string
		quarterings int
	}{{"fandisk_large", 0}, {"armadillo", 0}, {"bunny00", 0}, {"refined_elephant", 2}}[:b.size(4, 1)] {
		mesh, err := b.model(m.name, m.quarterings)
		if err != nil {
			return err
		}
		fastest, err := b.raceRays(mesh, "", "")
		held := fastest
		if err == nil && runtime.GOARCH == "amd64" {
			held, err = b.raceRays(mesh, "avx2", "max_isa=avx2")
		}
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		for i, task := range rayTasks {
			ours, theirs, unit := 1000*fastest[i].ours, 1000*fastest[i].theirs, ", ms"
			if task != "build" {
				thousands := float64(b.raySide()*b.raySide()) / 1000
				ours, theirs, unit = thousands/ours, thousands/theirs, ", Mrays/s"
			}
			row(m.name, len(mesh.Triangles), task+unit, ours, theirs, fastest[i].ratio(), held[i].ratio())
			ratios[task] = [2][]float64{append(ratios[task][0], fastest[i].ratio()), append(ratios[task][1], held[i].ratio())}
		}
	}
	fmt.Println()
	for _, task := range rayTasks {
		fmt.Printf("- Geometric mean of %s: %.2f, and %.2f with AVX2.\n", task, mean(ratios[task][0]), mean(ratios[task][1]))
	}
	return nil
}

var rayTasks = [...]string{"camera batch", "camera Cast", "bounce batch", "bounce Cast", "build"}

// race is the seconds that each side takes.
type race struct{ ours, theirs float64 }

func (r race) ratio() float64 { return r.theirs / r.ours }

func (b *bench) raySide() int { return b.size(1024, 64) }

// raceRays runs the rayTasks with a kernel of ours and settings of Embree's.
func (b *bench) raceRays(mesh *geom.Mesh, kernel, settings string) (races []race, err error) {
	var tracer *raytrace.Tracer
	build := race{theirs: math.Inf(1)}
	build.ours, err = best(b.runs(), func() (err error) {
		tracer, err = raytrace.New(b.ctx, []csg.Solid{csg.Mesh(mesh)}, raytrace.Options{Kernel: kernel})
		return err
	})
	if err == nil {
		err = b.writeArrays("mesh", mesh)
	}
	if err != nil {
		return nil, err
	}
	camera := cameraRays(mesh, b.raySide())
	for _, rays := range [][][6]float32{camera, bounceRays(tracer, camera)} {
		var embree struct{ Build, Singly, Packets float64 }
		if err := writeNumbers(b, "rays", rays); err != nil {
			return nil, err
		}
		if err := b.ask(&embree, "./embree", fmt.Sprint(b.runs()), settings); err != nil {
			return nil, err
		}
		build.theirs = min(build.theirs, embree.Build)
		batched, single := make([]float32, len(rays)), make([]float32, len(rays))
		together, _ := best(b.runs(), func() error {
			tracer.Distances(rays, batched)
			return nil
		})
		singly, _ := best(b.runs(), func() error {
			for i := range rays {
				hit, _ := tracer.Cast(unpacked(&rays[i]))
				single[i] = float32(hit.T)
			}
			return nil
		})
		if err := errors.Join(b.checkDistances(batched), b.checkDistances(single)); err != nil {
			return nil, err
		}
		races = append(races, race{together, min(embree.Singly, embree.Packets)}, race{singly, embree.Singly})
	}
	return append(races, build), nil
}

func unpacked(six *[6]float32) geom.Ray {
	return geom.Ray{Origin: geom.V(float64(six[0]), float64(six[1]), float64(six[2])), Dir: geom.V(float64(six[3]), float64(six[4]), float64(six[5]))}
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
		ray := unpacked(&six)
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
