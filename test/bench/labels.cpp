// The rule `labels` on choose-k buckets with d = 2, as labels.js has it. It prints the seconds that the fill took,
// which include drawing the buckets, and the kicks that it made.
//
//   g++ -O3 -march=native -o labels labels.cpp
//   ./labels K T N ITEMS SEED
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

constexpr int kVacant = -1;
constexpr int kMaxKicks = 500;

int main(int, char** words) {
  const int k = atoi(words[1]), t = atoi(words[2]), n = atoi(words[3]), items = atoi(words[4]), width = 2 * k;
  const auto start = std::chrono::steady_clock::now();
  std::mt19937_64 random(atoi(words[5]));
  auto below = [&](int bound) { return int((__uint128_t)random() * bound >> 64); };
  std::vector<int> candidates(size_t(items) * width), occupant(n, kVacant), label(n);
  for (int* bucket = candidates.data(); bucket != candidates.data() + candidates.size(); bucket += k) {
    const int page = below(n / t) * t;
    for (int j = 0; j < k; j++) {
      do bucket[j] = page + below(t);
      while (std::find(bucket, bucket + j, bucket[j]) != bucket + j);
    }
  }
  long allKicks = 0;
  for (int next = 0; next < items; next++) {
    for (int item = next, kicks = 0; item != kVacant; kicks++) {
      const int* slots = &candidates[size_t(item) * width];
      int best = slots[0], second = 1 << 30;
      for (int j = 1; j < width; j++) {
        if (label[slots[j]] < label[best]) {
          second = label[best];
          best = slots[j];
        } else if (label[slots[j]] < second) second = label[slots[j]];
      }
      label[best] = second + 1;
      if (occupant[best] != kVacant && kicks == kMaxKicks) return 1;
      std::swap(item, occupant[best]);
      allKicks += item != kVacant;
    }
  }
  printf("%f %ld\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(), allKicks);
}
