package main

import (
	"testing"

	"github.com/hewn3d/hewn"
)

func TestLimitFlags(t *testing.T) {
	j := &job{}
	if _, err := parse(j, []string{"tree", "a.stl", "--limit", "triangles=1.5M,Files=7", "--limit=bytes=8GiB", "--root", "models"}); err != nil {
		t.Fatal(err)
	}
	if got := j.openOptions(); got.Limits != (hewn.Limits{Triangles: 1_500_000, Files: 7, Bytes: 8 << 30}) || got.Root != "models" {
		t.Errorf("the options are %+v", got)
	}
	for _, bad := range []string{"tringle=5", "triangles", "triangles=0", "triangles=-1", "bytes=lots", "bytes=1e30", "nodes=nan"} {
		if got := runHewn(t, "tree", "a.stl", "--limit", bad); got.status != exitUsage {
			t.Errorf("--limit %s gives %+v", bad, got)
		}
	}
}
