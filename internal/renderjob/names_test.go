package renderjob

import (
	"slices"
	"testing"
)

func TestNoPictureReplacesAnother(t *testing.T) {
	got := PictureNames([]string{"a/part.stl", "b/Part.stl", "part.obj", "scan.ply.gz"}, "", ".png")
	if want := []string{"part.stl.png", "Part.stl-2.png", "part.obj.png", "scan.png"}; !slices.Equal(got, want) {
		t.Errorf("the names are %v, not %v", got, want)
	}
}
