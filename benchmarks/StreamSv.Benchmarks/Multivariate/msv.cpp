// The constant-correlation model for TMB: the joint density of returns and log variances.
#include <TMB.hpp>

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_MATRIX(y);
  PARAMETER_VECTOR(mu);
  PARAMETER_VECTOR(atanh_phi);
  PARAMETER_VECTOR(log_sigma);
  PARAMETER_VECTOR(theta);  // the triangle below the diagonal of the correlation's unscaled Cholesky factor
  PARAMETER_MATRIX(x);      // log variances less mu

  Type ll = 0;
  for (int i = 0; i < y.cols(); i++) {
    Type phi = tanh(atanh_phi(i)), sigma = exp(log_sigma(i));
    ll += dnorm(x(0, i), Type(0), sigma / sqrt(1 - phi * phi), true);
    for (int t = 1; t < y.rows(); t++) ll += dnorm(x(t, i), phi * x(t - 1, i), sigma, true);
  }

  density::UNSTRUCTURED_CORR_t<Type> shocks(theta);
  vector<Type> z(y.cols());
  for (int t = 0; t < y.rows(); t++) {
    for (int i = 0; i < y.cols(); i++) {
      Type h = mu(i) + x(t, i);
      z(i) = y(t, i) * exp(-h / 2);
      ll -= h / 2;
    }
    ll -= shocks(z);
  }
  return -ll;
}
