package hewn_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/hewn3d/hewn"

// layers lists the public packages from the bottom up, as in docs/architecture.md.
var layers = [][]string{
	{"material"}, {"geom"}, {"octree", "quadtree"}, {"planar"}, {"brep"}, {"bsp"}, {"csg"}, {"raytrace"}, {"scene"},
	{"format", "scad"}, {"render", "slicer", "diagram"}, {""}, {"shaders"}, {"viewer", "farm"}, {"cmd", "examples", "bench"},
}

// layerOf returns the layer of one of our packages, or -1 for shared machinery.
func layerOf(path string) int {
	top, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(path, module), "/"), "/")
	return slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, top) })
}

// Indirect imports count too, so no layer reaches a higher one by way of an internal package.
func TestImportsPointDown(t *testing.T) {
	listing, err := exec.Command("go", "list", "-e", "-f", `{{.ImportPath}} {{len .CgoFiles}} {{join .Deps " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		fields := strings.Fields(line)
		path, layer := fields[0], layerOf(fields[0])
		if layer < 0 {
			if !strings.HasPrefix(path, module+"/internal/") {
				t.Errorf("%s is in no layer", path)
			}
			continue
		}
		windowed := strings.Contains(path, "/viewer") || strings.HasSuffix(path, "/hewn-view")
		networked := strings.Contains(path, "/farm") || path == module+"/cmd/hewn"
		for _, dependency := range fields[2:] {
			switch {
			case strings.HasPrefix(dependency, module) && layerOf(dependency) > layer:
				t.Errorf("%s imports %s, which is above it", path, dependency)
			case !windowed && (fields[1] != "0" || strings.Contains(dependency, "go-gl/")):
				t.Fatalf("%s needs cgo", path)
			case strings.Contains(dependency, "nats-io/") && !networked:
				t.Fatalf("%s imports NATS", path)
			}
		}
	}
}
