// The least that a reader can do: pugixml, with only position, elevation and time, and no checks.
// Usage: limit FILE RUNS. It prints the same JSON as child.mjs.
#include <pugixml.hpp>
#include <sys/resource.h>
#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <charconv>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

struct Point {
  double lat, lon, ele;
  std::string time;
};

static double number(const char* text) {
  double value = 0;
  while (*text == ' ') text++;
  std::from_chars(text, text + std::strlen(text), value);
  return value;
}

static std::vector<Point> read(const std::string& bytes) {
  pugi::xml_document document;
  document.load_buffer(bytes.data(), bytes.size());
  std::vector<Point> points;
  for (auto track : document.child("gpx").children("trk"))
    for (auto segment : track.children("trkseg"))
      for (auto point : segment.children("trkpt"))
        points.push_back({number(point.attribute("lat").value()), number(point.attribute("lon").value()),
                          number(point.child_value("ele")), point.child_value("time")});
  return points;
}

int main(int, char** arguments) {
#ifdef M_TRIM_THRESHOLD
  // Otherwise glibc hands the memory back after each run, and the next one mostly times the kernel.
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_MMAP_MAX, 0);
#endif
  std::ifstream file(arguments[1], std::ios::binary);
  const std::string bytes(std::istreambuf_iterator<char>(file), {});
  size_t points = read(bytes).size();
  std::printf("{\"milliseconds\":[");
  for (int run = 0; run < std::atoi(arguments[2]); run++) {
    const auto start = std::chrono::steady_clock::now();
    points = read(bytes).size();
    const std::chrono::duration<double, std::milli> took = std::chrono::steady_clock::now() - start;
    std::printf("%s%f", run == 0 ? "" : ",", took.count());
  }
  rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  std::printf("],\"peak\":%ld,\"points\":%zu}\n", usage.ru_maxrss / 1024, points);
}
