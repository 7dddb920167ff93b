// The peer of the LHE benchmark: the totals of "optobs inspect", by HepMC3's reader (Debian's libhepmc3-dev).
#include <HepMC3/LHEF.h>
#include <cstdio>

int main(int, char** arguments) {
  LHEF::Reader reader(arguments[1]);
  long events = 0;
  double weights = 0, energy = 0;
  for (; reader.readEvent(); events++) {
    weights += reader.hepeup.XWGTUP;
    for (int i = 0; i < reader.hepeup.NUP; i++)
      energy += reader.hepeup.ISTUP[i] == 1 ? reader.hepeup.PUP[i][3] : 0;
  }
  std::printf("%ld %.12g %.12g\n", events, weights, energy);
}
