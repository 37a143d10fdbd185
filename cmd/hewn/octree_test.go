package main

import (
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const offsetBall = "objects:\n  - sphere: {center: [3.1, 0, -1], radius: 1}\n"

type octreeReport struct {
	Volume                      float64
	Min                         float64 `json:"volume_min"`
	Max                         float64 `json:"volume_max"`
	Centroid                    [3]float64
	Closed                      bool
	Nodes, Leaves, Depth, Bytes int
}

func TestMeasureViaOctree(t *testing.T) {
	got, want := runJSON[octreeReport](t, "measure", tempFile(t, "ball.yaml", offsetBall), "--via", "octree", "--depth", "6"), 4*math.Pi/3
	if got.Min > want || got.Max < want || got.Max-got.Min > 0.15*want || math.Abs(got.Volume-want) > 0.005*want || math.Abs(got.Centroid[0]-3.1) > 1e-9 {
		t.Fatalf("got %+v", got)
	}
}

func TestConvertThroughVoxelFiles(t *testing.T) {
	ball := tempFile(t, "ball.yaml", offsetBall)
	for ending, scale := range map[string]float64{".hwn": 1, ".binvox": 1, ".bt": 1, ".vox": 16, ".hwn.gz": 1} {
		name := filepath.Join(t.TempDir(), "ball"+ending)
		runJSON[struct{}](t, "convert", ball, "-o", name, "--depth", "5")
		mesh, voxels := runJSON[octreeReport](t, "measure", name), runJSON[octreeReport](t, "measure", name, "--via", "octree")
		if want := 4 * math.Pi / 3 * scale * scale * scale; !mesh.Closed || math.Abs(mesh.Volume-want) > 0.02*want || math.Abs(mesh.Centroid[0]/scale-3.1) > 0.04 {
			t.Errorf("%s: got %+v", ending, mesh)
		}
		if math.Abs(voxels.Volume-mesh.Volume) > 1e-9*mesh.Volume || voxels.Min != voxels.Max {
			t.Errorf("%s: the voxels measure %+v, and their boundary %+v", ending, voxels, mesh)
		}
	}
}

func TestConvertWarnsOfAModelThinnerThanAVoxel(t *testing.T) {
	foil := tempFile(t, "foil.yaml", "objects:\n  - box: {min: [0, 0, 0], max: [1, 1, 0.001]}\n")
	if got := runHewn(t, "convert", foil, "-o", filepath.Join(t.TempDir(), "foil.vox"), "--depth", "3"); got.status != 0 || !strings.Contains(got.stderr, "thinner than a voxel") {
		t.Fatalf("got %+v", got)
	}
}

func TestTreeOfOctreeDrawsItsCells(t *testing.T) {
	name := filepath.Join(t.TempDir(), "cells.png")
	got := runJSON[octreeReport](t, "tree", tempFile(t, "ball.yaml", offsetBall), "--kind", "octree", "--depth", "2", "-o", name)
	// Of 4 by 4 by 4 voxels, each eighth has 4 solid and 4 empty ones.
	if got.Nodes != 73 || got.Leaves != 64 || got.Depth != 2 || got.Bytes < 4*73 {
		t.Fatalf("got %+v", got)
	}
	file, err := os.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	if r, _, b, _ := picture.At(700, 600).RGBA(); r <= b {
		t.Fatalf("the middle of the picture is %v, not the colour of a voxel", picture.At(700, 600))
	}
}

func TestDepthsThatCannotFitAreRefused(t *testing.T) {
	ball, kept := tempFile(t, "ball.yaml", offsetBall), tempFile(t, "kept.hwn", "earlier work")
	for _, args := range [][]string{{"measure", "--via", "octree"}, {"tree", "--kind", "octree"}, {"convert", "-o", kept}} {
		got := runHewn(t, append(args, ball, "--depth", "19")...)
		if got.status != 1 || !strings.Contains(got.stderr, " TB") {
			t.Errorf("%v gives %+v", args, got)
		}
	}
	if got := runHewn(t, "convert", ball, "-o", kept+".binvox", "--depth", "13"); got.status != 1 || !strings.Contains(got.stderr, "at most 12") {
		t.Errorf("a binvox file of depth 13 gives %+v", got)
	}
	if data, _ := os.ReadFile(kept); string(data) != "earlier work" {
		t.Errorf("the earlier file now holds %q", data)
	}
}
