package hewn_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scene"
)

func TestDrawingsHoldTheShadowOfAModel(t *testing.T) {
	frame := csg.Difference(csg.Box(geom.V(0, 0, 5), geom.V(4, 3, 9)), csg.Box(geom.V(1, 1, 0), geom.V(2, 2, 9)))
	for _, name := range []string{"frame.svg", "frame.dxf"} {
		path := filepath.Join(t.TempDir(), name)
		if err := hewn.Save(t.Context(), path, scene.Of(frame), hewn.SaveOptions{}); err != nil {
			t.Fatal(err)
		}
		model, err := hewn.Open(t.Context(), path, hewn.Options{})
		if err != nil {
			t.Fatal(err)
		}
		plate, err := csg.ToBrep(t.Context(), model.Union(0), csg.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(plate.Volume()-11) > 1e-12 || plate.Genus() != 1 {
			t.Errorf("%s: the plate has volume %v and genus %d", name, plate.Volume(), plate.Genus())
		}
	}
}
