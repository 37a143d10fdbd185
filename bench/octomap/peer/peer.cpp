// The OctoMap side of the comparison. It reads a.bt, b.bt and points.bin from the current directory.
// For each task it prints the best time of several runs, and writes its answers to TASK.out as int64.
#include <octomap/octomap.h>

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <functional>
#include <memory>
#include <vector>

using Node = octomap::OcTreeNode;
using Point = octomap::point3d;
using Answers = std::vector<int64_t>;

enum Operation { Union, Intersection, Difference };

// OctoMap has no set operations, so Map adds them as one joint walk of both trees through its node
// interface: the method that Hewn uses, and far faster than inserting leaves one at a time.
struct Map : octomap::OcTree {
  Map() : OcTree(1) {}

  Map(const Map& a, const Map& b, Operation operation) : OcTree(a.getResolution()) {
    root = new Node();
    tree_size = 1;
    merge(root, a.root, b.root, operation);
  }

  int64_t count() const {
    int64_t voxels = 0;
    for (auto leaf = begin_leafs(), end = end_leafs(); leaf != end; ++leaf)
      if (isNodeOccupied(*leaf)) voxels += int64_t(1) << 3 * (16 - leaf.getDepth());
    return voxels;
  }

 private:
  bool divided(const Node* n) const { return n && nodeHasChildren(n); }
  bool solid(const Node* n) const { return n && isNodeOccupied(n); }

  void merge(Node* out, const Node* a, const Node* b, Operation operation) {
    const bool aDivided = divided(a), bDivided = divided(b);
    auto apply = [=](bool x, bool y) { return operation == Union ? x || y : operation == Intersection ? x && y : x && !y; };
    const bool least = apply(!aDivided && solid(a), bDivided ? operation == Difference : solid(b));
    const bool most = apply(aDivided || solid(a), bDivided ? operation != Difference : solid(b));
    if (least == most) {
      out->setLogOdds(least ? clamping_thres_max : clamping_thres_min);
      return;
    }
    auto child = [&](const Node* n, bool isDivided, int i) -> const Node* {
      return !isDivided ? n : nodeChildExists(n, i) ? getNodeChild(n, i) : nullptr;
    };
    for (int i = 0; i < 8; i++) merge(createNodeChild(out, i), child(a, aDivided, i), child(b, bDivided, i), operation);
    if (!pruneNode(out)) out->updateOccupancyChildren();
  }
};

int main(int, char** argv) {
  const int runs = std::stoi(argv[1]);
  const size_t few = std::stoul(argv[2]);
  const float reach = std::stof(argv[3]);
  Map a, b;
  if (!a.readBinary("a.bt") || !b.readBinary("b.bt")) return 1;
  std::vector<Point> points;
  std::ifstream file("points.bin", std::ios::binary);
  for (float p[3]; file.read(reinterpret_cast<char*>(p), sizeof p);) points.emplace_back(p[0], p[1], p[2]);

  // prepare and check are not timed, so neither is freeing an earlier result.
  Answers answers;
  std::unique_ptr<Map> result;
  auto task = [&](const char* name, std::function<void()> work, std::function<void()> prepare = [] {}) {
    double best = 1e300;
    for (int run = 0; run < runs; run++) {
      answers.clear();
      result.reset();
      prepare();
      const auto start = std::chrono::steady_clock::now();
      work();
      best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    if (result) answers.push_back(result->count());
    std::ofstream(std::string(name) + ".out", std::ios::binary).write(reinterpret_cast<char*>(answers.data()), 8 * answers.size());
    std::printf("%s %.9f\n", name, best);
  };

  task("union", [&] { result.reset(new Map(a, b, Union)); });
  task("intersection", [&] { result.reset(new Map(a, b, Intersection)); });
  task("difference", [&] { result.reset(new Map(a, b, Difference)); });
  task("volume", [&] { answers.push_back(a.count()); });
  task("points", [&] {
    for (const Point& p : points) {
      const Node* n = a.search(p);
      answers.push_back(n && a.isNodeOccupied(n));
    }
  });
  task("boxes", [&] {
    const Point margin(reach, reach, reach);
    for (size_t i = 0; i < few; i++) {
      const octomap::OcTreeKey low = a.coordToKey(points[i] - margin), high = a.coordToKey(points[i] + margin);
      bool found = false;
      for (auto leaf = a.begin_leafs_bbx(low, high), end = a.end_leafs_bbx(); !found && leaf != end; ++leaf) {
        // The iterator also gives some leaves that only lie next to the box.
        const octomap::OcTreeKey first = leaf.getIndexKey();
        found = a.isNodeOccupied(*leaf);
        for (int k = 0; k < 3; k++) found = found && first[k] <= high[k] && first[k] + (1 << (16 - leaf.getDepth())) > low[k];
      }
      answers.push_back(found);
    }
  });
  task("rays", [&] {
    for (size_t i = 0; i < few; i++) {
      const Point along = points[few + i] - points[i];
      Point end;
      int64_t voxel = -1;
      if (a.castRay(points[i], along, end, true, along.norm())) {
        const octomap::OcTreeKey key = a.coordToKey(end);
        voxel = int64_t(key[0] - 32768) | int64_t(key[1] - 32768) << 16 | int64_t(key[2] - 32768) << 32;
      }
      answers.push_back(voxel);
    }
  });
  task(
      "edits",
      [&] {
        for (size_t i = 0; i < few; i++) result->setNodeValue(points[i], i % 2 ? a.getClampingThresMaxLog() : a.getClampingThresMinLog());
      },
      [&] { result.reset(new Map(a, a, Union)); });
}
