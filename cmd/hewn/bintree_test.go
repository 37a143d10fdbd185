package main

import (
	"math"
	"strings"
	"testing"
)

func TestMeasureAndTreeByBintreeAndPM(t *testing.T) {
	type report struct {
		Volume   float64
		Min      float64 `json:"volume_min"`
		Max      float64 `json:"volume_max"`
		Active   float64 `json:"active_per_voxel"`
		Vertices int     `json:"vertex_leaves"`
		Nodes    int
		Depth    int
	}
	ball := tempFile(t, "ball.yaml", "objects: [sphere: {center: [0, 0, 0], radius: 1}]")
	const volume = 4 * math.Pi / 3
	if got := runJSON[report](t, "measure", ball, "--via", "bintree", "--depth", "6"); got.Min > volume || got.Max < volume || math.Abs(got.Volume-volume) > 0.01 {
		t.Errorf("the ball measures %+v", got)
	}
	if got := runJSON[report](t, "tree", ball, "--kind", "bintree", "--depth", "4"); got.Active != 1 || got.Depth != 4 || got.Nodes < 1000 {
		t.Errorf("the ball's bintree is %+v", got)
	}
	block := tempFile(t, "block.yaml", "objects: [box: {min: [0, 0, 0], max: [3, 3, 2]}]")
	if got := runJSON[report](t, "measure", block, "--via", "pm"); math.Abs(got.Volume-18) > 1e-9 {
		t.Errorf("the block measures %+v", got)
	}
	if got := runJSON[report](t, "tree", block, "--kind", "pm"); got.Nodes != 9 || got.Vertices != 8 {
		t.Errorf("the block's PM octree is %+v", got)
	}
	floor := tempFile(t, "floor.yaml", "objects: [halfspace: {normal: [0, 0, 1], offset: 0}]")
	for _, form := range []string{"bintree", "pm"} {
		for cause, args := range map[string][]string{"unbounded": {floor}, "depth": {ball, "--depth", "99"}} {
			if got := runHewn(t, append([]string{"measure", "--via", form}, args...)...); got.status == exitDone || !strings.Contains(got.stderr, cause) {
				t.Errorf("%s, %s: %+v", form, cause, got)
			}
		}
	}
}
