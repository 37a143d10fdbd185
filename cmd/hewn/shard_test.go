package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/farm"
	"golang.org/x/image/font/gofont/gomono"
)

// filesIn returns the content of a directory's files, by name.
func filesIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	names, _ := filepath.Glob(filepath.Join(dir, "[^.]*"))
	files := map[string]string{}
	for _, name := range names {
		files[filepath.Base(name)] = string(contentOf(t, name))
	}
	return files
}

func requireSameFiles(t *testing.T, got, want string) {
	t.Helper()
	a, b := filesIn(t, got), filesIn(t, want)
	if len(b) == 0 || !maps.Equal(a, b) {
		t.Errorf("%q differ from the local %q", slices.Sorted(maps.Keys(a)), slices.Sorted(maps.Keys(b)))
	}
}

func requireDone(t *testing.T, args ...string) {
	t.Helper()
	if got := runHewn(t, args...); got.status != exitDone {
		t.Fatalf("hewn %q: %s", args, got.stderr)
	}
}

// shardsOf renders n shards, and returns their names.
func shardsOf(t *testing.T, n int, output string, args ...string) []string {
	t.Helper()
	output = filepath.Join(t.TempDir(), output)
	for i := range n {
		requireDone(t, append([]string{"render", "--shard", fmt.Sprintf("%d/%d", i, n), "-o", output}, args...)...)
	}
	names, _ := filepath.Glob(output + ".*")
	return names
}

func TestMergedShardsEqualALocalRender(t *testing.T) {
	ball := tempFile(t, "ball.yaml", ballScene)
	lit := tempFile(t, "lit.yaml", "{objects: [{sphere: {radius: 1}}], lights: [{sun: {direction: [1, 1, -1]}}]}")
	clock := tempFile(t, "clock.scad", "translate([4 * $t, 0, 0]) cube(1 + $t);")
	for _, c := range []struct{ input, output, flags string }{
		{ball, "a.png", "--size 300x70"},
		{ball, "a.png", "--size 300x40 --no-denoise --spp 3 --from 1,-2,0.1 --color ff8801 --background 0.1,0.2,0.3 --no-ground"},
		{ball, "a.png", "--size 290x40 --transparent --outline --section y --at 0.3"},
		{ball, "a.jpg", "--size 100x45 --mode path --seed 18446744073709551615"},
		{ball, "a.gif", "--size 270x20 --spp 2 --shutter 0.2"},
		{ball, "a.pfm", "--size 270x33 --spp 4 --denoise"},
		{ball, "a.exr", "--size 270x33 --spp 4 --mode path --layers --transparent"},
		{lit, "a.png", "--size 270x270 --spp 1"},
		{lit, "a.png", "--size 270x30 --spp 5 --transparent"},
		{ball, "a.gif", "--size 270x20 --spp 2 --turntable --frames 3"},
		{ball, "a.gif", "--size 16x12 --spp 1 --turntable --fps 10"},
		{ball, "a%02d.exr", "--size 16x12 --spp 1 --frames 32"},
		{clock, "a.png", "--size 270x20 --spp 2 --frames 3 --section x"},
		{clock, "a.png", "--size 16x12 --spp 1 --frames 33"},
	} {
		t.Run(filepath.Base(c.input)+" "+c.output+" "+c.flags, func(t *testing.T) {
			local, merged, args := t.TempDir(), t.TempDir(), append(strings.Fields(c.flags), c.input)
			requireDone(t, append([]string{"render", "-o", filepath.Join(local, c.output)}, args...)...)
			requireDone(t, append([]string{"merge", "-o", filepath.Join(merged, c.output)}, shardsOf(t, 3, c.output, args...)...)...)
			requireSameFiles(t, merged, local)
		})
	}
}

func TestABundleHoldsAllThatTheSceneReads(t *testing.T) {
	home := t.TempDir()
	for name, content := range map[string]string{
		"scenes/s.yaml":       "objects: [{model: ../Parts/SIGN.scad}]",
		"parts/sign.scad":     `include <absent.scad> use <lib/a.scad> use <b.scad> a(); b(); linear_extrude(1) text("i", font = "Go Mono");`,
		"system/lib/a.scad":   "module a() translate([-4, 0, 0]) cube(3);",
		"own/b.scad":          "module b() translate([9, 0, 0]) sphere(2);",
		"fonts/GoMono.ttf":    string(gomono.TTF),
		"parts/sized.scad":    "a = 1; b = 1; cube([a, b, 1]);",
		"parts/sized.json":    `{"parameterSets": {"wide": {"a": "5"}}}`,
		"panoramas/amber.hdr": "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n\x80\x40\x20\x81\x20\x40\x80\x80",
	} {
		if err := os.MkdirAll(filepath.Dir(filepath.Join(home, name)), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(home, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	in := func(name string) string { return filepath.Join(home, name) }
	t.Setenv("OPENSCADPATH", in("system"))
	t.Setenv("OPENSCAD_FONT_PATH", in("fonts"))
	local, merged, shards := t.TempDir(), t.TempDir(), map[string][]string{}
	for name, args := range map[string][]string{
		"scene.png": {in("scenes/s.yaml"), "-L", in("own"), "--environment", in("panoramas/amber.hdr"), "--view", "top"},
		"sized.png": {in("parts/sized.scad"), "-P", "wide", "-D", "b=2", "--root", home},
		"piped.png": {"-"},
	} {
		for dir, more := range map[string][]string{local: nil, merged: {"--shard", "1/1"}} {
			var stderr strings.Builder
			line := slices.Concat([]string{"render", "--size", "64x48", "--spp", "1", "-o", filepath.Join(dir, name)}, args, more)
			if run(t.Context(), line, strings.NewReader("cylinder(r = 2, h = 1);"), &stderr, &stderr) != exitDone || strings.Contains(stderr.String(), "font") {
				t.Fatalf("hewn %q: %s", line, &stderr)
			}
		}
		shards[name] = []string{"merge", filepath.Join(merged, name+".1of1.shard")}
	}
	if err := os.RemoveAll(home); err != nil {
		t.Fatal(err)
	}
	// The merge has only the bundle, like a worker. Doing the task again from it shows that it suffices.
	for name, line := range shards {
		archive, err := zip.OpenReader(line[1])
		if err != nil {
			t.Fatal(err)
		}
		bundle, _ := fs.ReadFile(archive, "bundle")
		want, _ := fs.ReadFile(archive, "0")
		archive.Close()
		perform, err := farm.LoadPicture(t.Context(), bundle)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got, err := perform(t.Context(), 0); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s: the bundle gives another tile, or the error %v", name, err)
		}
		requireDone(t, line...)
		os.Remove(line[1])
	}
	requireSameFiles(t, merged, local)
}

func TestSharingFaultsAreExplained(t *testing.T) {
	ball := tempFile(t, "ball.yaml", ballScene)
	small := []string{ball, "--size", "270x8", "--spp", "1"}
	shards, seeded := shardsOf(t, 2, "a.png", small...), shardsOf(t, 2, "a.png", append(small, "--seed", "2")...)
	content := contentOf(t, shards[1])
	cut := tempFile(t, "cut.shard", string(content[:len(content)-9]))
	content[bytes.Index(content, []byte("PK\x01\x02"))-20]++ // in the last result
	damaged := tempFile(t, "damaged.shard", string(content))
	for _, c := range []struct {
		args   []string
		status int
		says   string
	}{
		{[]string{"merge", shards[0]}, exitFailed, "missing: 2"},
		{[]string{"merge", shards[0], seeded[1]}, exitFailed, "not of the same render"},
		{[]string{"merge", shards[0], cut}, exitFailed, "cut.shard: this is not a shard"},
		{[]string{"merge", shards[0], damaged}, exitFailed, "damaged.shard: the shard is damaged"},
		{[]string{"merge", shards[0], "absent.shard"}, exitFailed, "absent.shard: no such file"},
		{[]string{"merge", shards[0], shards[1], "-o", "a.exr"}, exitUsage, "another format"},
		{[]string{"render", ball, "--shard", "3/2"}, exitUsage, "3/8"},
		{[]string{"render", ball, "--shard", "1/2", "--time", "1s"}, exitUsage, "--spp"},
		{[]string{"render", ball, "--shard", "1/2", "--farm", "nats://127.0.0.1:1"}, exitUsage, "only one"},
		{[]string{"render", ball, "--creds", "a.creds"}, exitUsage, "--farm"},
	} {
		if got := runHewn(t, c.args...); got.status != c.status || !strings.Contains(got.stderr, c.says) {
			t.Errorf("hewn %q gives %+v, want status %d and %q", c.args, got, c.status, c.says)
		}
	}
}
