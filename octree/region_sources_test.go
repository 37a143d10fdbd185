package octree

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

// cubeMesh returns the image of the cube from -1 to 1.
func cubeMesh(t geom.Transform) *geom.Mesh {
	m := &geom.Mesh{}
	for i := range 8 {
		m.Vertices = append(m.Vertices, geom.Box{}.Grow(1).Corner(i))
	}
	for _, q := range [6][4]uint32{{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}} {
		m.Triangles = append(m.Triangles, [3]uint32{q[0], q[1], q[2]}, [3]uint32{q[0], q[2], q[3]})
	}
	return m.Transform(t)
}

func turnedOver(m *geom.Mesh, every int) *geom.Mesh {
	turned := &geom.Mesh{Vertices: m.Vertices, Triangles: slices.Clone(m.Triangles)}
	for i := 0; i < len(m.Triangles); i += every {
		slices.Reverse(turned.Triangles[i][:])
	}
	return turned
}

func uniformScale(s float64) geom.Transform { return geom.Scale(geom.V(s, s, s)) }

func TestFromMeshKeepsCavitiesAndIslands(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 24 {
		place := geom.Scale(geom.V(1, 0.8, 0.6)).Then(geom.Rotate(randomPointIn(random, geom.Box{}.Grow(1)), 360*random.Float64()))
		if i < 4 { // rays run through edges and corners
			place = geom.Identity()
		}
		back, _ := place.Inverse()
		mesh := geom.Join(cubeMesh(place), turnedOver(cubeMesh(uniformScale(0.7).Then(place)), 1), cubeMesh(uniformScale(0.3).Then(place)))
		volume, grid := mesh.Volume(), Fit(mesh.Bounds(), 5)
		switch i % 4 {
		case 1:
			mesh = turnedOver(mesh, 1)
		case 2:
			mesh = turnedOver(mesh, 5)
		case 3:
			grid.Voxel /= 2 // holds only a part
		}
		r, err := FromMesh(t.Context(), grid, mesh, BuildOptions{})
		checkVoxels(t, r, err, func(_ [3]int, p geom.Vec3) Content {
			d := back.Point(p).MaxAbs()
			return Content{Solid: d < 0.3 || d > 0.7 && d < 1}
		})
		if i%4 != 3 && !r.VolumeBounds().Contains(volume) {
			t.Fatalf("%v misses %g", r.VolumeBounds(), volume)
		}
	}
}

func TestFromMeshFindsExactlyTheCrossedVoxels(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 4))
	for range 30 {
		room := testGrid.Bounds().Grow(1)
		corners := []geom.Vec3{randomPointIn(random, room), randomPointIn(random, room), randomPointIn(random, room)}
		r, err := FromMesh(t.Context(), testGrid, &geom.Mesh{Vertices: corners, Triangles: [][3]uint32{{0, 1, 2}}}, BuildOptions{})
		if err != nil {
			t.Fatal(err)
		}
		eachVoxel(testGrid, func(v [3]int, center geom.Vec3) {
			polygon := corners // clipped by each face of the voxel
			for face := range 6 {
				beyond := func(p geom.Vec3) float64 { return p.Sub(center).At(face/2)*float64(face%2*2-1) - testGrid.Voxel/2 }
				var kept []geom.Vec3
				for i, p := range polygon {
					q := polygon[(i+1)%len(polygon)]
					if beyond(p) <= 0 {
						kept = append(kept, p)
					}
					if (beyond(p) <= 0) != (beyond(q) <= 0) {
						kept = append(kept, p.Lerp(q, beyond(p)/(beyond(p)-beyond(q))))
					}
				}
				polygon = kept
			}
			// A corner of the grid that the triangle cuts off may count as enclosed.
			whole := testGrid.holds(geom.BoxOf(corners...))
			if crossed := len(polygon) > 0; crossed && !r.Contains(center) || whole && !crossed && r.Contains(center) {
				t.Fatalf("voxel %v: crossed is %v", v, crossed)
			}
		})
	}
}

func TestFromMeshForgivesCracks(t *testing.T) {
	whole, cracked := cubeMesh(geom.Rotate(geom.V(1, 2, 3), 40)), &geom.Mesh{}
	for i := range whole.Triangles {
		a, b, c := whole.Triangle(i)
		middle := a.Add(b).Add(c).Scale(1.0 / 3)
		cracked = geom.Join(cracked, &geom.Mesh{Vertices: []geom.Vec3{a.Lerp(middle, 0.01), b.Lerp(middle, 0.01), c.Lerp(middle, 0.01)}, Triangles: [][3]uint32{{0, 1, 2}}})
	}
	r, err := FromMesh(t.Context(), Fit(whole.Bounds(), 5), cracked, BuildOptions{})
	if err != nil || !r.VolumeBounds().Contains(8) || len(r.Components()) != 1 {
		t.Fatalf("volume in %v: %v", r.VolumeBounds(), err)
	}
}

func TestFromMeshGivesEachPartItsMaterial(t *testing.T) {
	lower, upper := cubeMesh(geom.Identity()), cubeMesh(geom.Translate(geom.V(0, 0, 3)))
	lower.Materials, upper.Materials = slices.Repeat(paints[1:2], 12), slices.Repeat(paints[2:3], 12)
	mesh := geom.Join(lower, upper)
	r, err := FromMesh(t.Context(), Fit(mesh.Bounds(), 5), mesh, BuildOptions{})
	checkVoxels(t, r, err, func(_ [3]int, p geom.Vec3) Content {
		for _, part := range []*geom.Mesh{lower, upper} {
			if part.Bounds().Contains(p) {
				return Content{true, part.Materials[0]}
			}
		}
		return Content{}
	})
	if !slices.Equal(r.Materials(), paints[1:]) {
		t.Fatalf("materials %v", r.Materials())
	}
	if r, err := FromMesh(t.Context(), testGrid, &geom.Mesh{}, BuildOptions{}); err != nil || !r.IsEmpty() {
		t.Fatalf("no triangles: %v", err)
	}
}

func drawn(width, height int, bright func(x, y int) bool) image.Image {
	img := image.NewGray(image.Rect(3, 5, 3+width, 5+height))
	for i := range width * height {
		if bright(i%width, i/width) {
			img.SetGray(3+i%width, 5+i/width, color.Gray{Y: 200})
		}
	}
	return img
}

func TestFromSlices(t *testing.T) {
	var stack []image.Image
	for z := range 5 {
		stack = append(stack, drawn(11, 7, func(x, row int) bool { return x+2*row > 3*z }))
	}
	r, err := FromSlices(t.Context(), stack, SliceOptions{Pixel: 0.5, Thickness: 1})
	checkVoxels(t, r, err, func(v [3]int, _ geom.Vec3) Content {
		return Content{Solid: v[0] < 11 && v[1] < 7 && v[2] < 10 && v[0]+2*(6-v[1]) > 3*(v[2]/2)}
	})
	if _, err := FromSlices(t.Context(), append(stack, drawn(2, 2, func(int, int) bool { return true })), SliceOptions{}); err == nil {
		t.Fatal("slices of different sizes were accepted")
	}
}

func TestFromSilhouettes(t *testing.T) {
	disc := drawn(256, 256, func(x, y int) bool { return math.Hypot(float64(x)-127.5, float64(y)-127.5) < 128 })
	x, y, z := geom.V(1, 0, 0), geom.V(0, 1, 0), geom.V(0, 0, 1)
	views := []Silhouette{ParallelView(disc, geom.Vec3{}, x, y), ParallelView(disc, geom.Vec3{}, y, z), ParallelView(disc, geom.Vec3{}, z, x)}
	r, err := FromSilhouettes(t.Context(), ballGrid(6), views, BuildOptions{})
	if want := 8 * (2 - math.Sqrt2); err != nil || math.Abs(r.Volume()-want) > 0.01*want {
		t.Fatalf("three cylinders share %g, want %g: %v", r.Volume(), want, err)
	}

	// A camera in the middle of the grid looks up, and sees a triangle.
	wedge := drawn(40, 30, func(x, y int) bool { return x > y })
	r, err = FromSilhouettes(t.Context(), ballGrid(5), []Silhouette{{wedge, [3][4]float64{{17.3, 0, 20, 0}, {0, 17.3, 15, 0}, {0, 0, 1, 0}}}}, BuildOptions{})
	checkVoxels(t, r, err, func(_ [3]int, p geom.Vec3) Content {
		u, v := math.Floor(17.3*p.X/p.Z+20), math.Floor(17.3*p.Y/p.Z+15)
		return Content{Solid: p.Z > 0 && u < 40 && v >= 0 && v < 30 && u > v}
	})
}
