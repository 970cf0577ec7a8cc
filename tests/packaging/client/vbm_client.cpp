/* A program written for VBMicrolensing, against the installed library. */
#include "VBMicrolensingLibrary.h"

int main() {
    VBMicrolensing VBM;
    VBM.Tol = 1e-4;
    const double magnification = VBM.BinaryMag2(0.8, 0.1, 0.01, 0.01, 0.01);
    printf("%.9g\n", magnification);
    return abs(magnification - 18.2834) < 1e-3 ? 0 : 1;
}
