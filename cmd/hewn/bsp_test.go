package main

import "testing"

const bspFrame = `objects:
  - difference:
      - box: {min: [0, 0, 0], max: [3, 3, 1]}
      - box: {min: [1, 1, 0], max: [2, 2, 1]}
`

func TestMeasureViaBSP(t *testing.T) {
	type report struct {
		Volume, Area float64
		Genus        int
	}
	if got := runJSON[report](t, "measure", tempFile(t, "frame.yaml", bspFrame), "--via", "bsp"); got != (report{8, 32, 1}) {
		t.Errorf("got %+v", got)
	}
}

func TestBSPTreeSize(t *testing.T) {
	type report struct {
		Nodes, Leaves int
		Solid         int `json:"solid_leaves"`
	}
	if got := runJSON[report](t, "tree", tempFile(t, "frame.yaml", bspFrame), "--kind", "bsp"); got != (report{21, 11, 4}) {
		t.Errorf("got %+v, want ten planes and four solid cells", got)
	}
}
