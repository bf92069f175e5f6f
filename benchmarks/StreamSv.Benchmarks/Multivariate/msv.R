# Fits msv.cpp by joint-Laplace maximum likelihood, with the Hessian, and prints one line of JSON.
# Usage: Rscript msv.R RETURNS_CSV REPEATS
# Needs Debian's r-base-dev and r-cran-tmb. The first run compiles into the user's cache folder.
suppressMessages(library(TMB))
args <- commandArgs(trailingOnly = TRUE)
here <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
y <- as.matrix(read.csv(args[1], header = FALSE))
cache <- tools::R_user_dir("svpeer", "cache")
dir.create(cache, recursive = TRUE, showWarnings = FALSE)

setwd(cache)
if (!file.exists(dynlib("msv"))) {
  file.copy(file.path(here, "msv.cpp"), ".", overwrite = TRUE)
  invisible(system2("Rscript", c("-e", shQuote('TMB::compile("msv.cpp", "-O2")')), stdout = FALSE))
}
dyn.load(dynlib("msv"))

# The same start as ours: the sample's variances and correlations, phi 0.95 and sigma 0.2.
fit_once <- function() {
  upper <- t(t(chol(cor(y))) / diag(chol(cor(y))))
  init <- list(mu = log(colMeans(y^2)) - 0.2, atanh_phi = rep(atanh(0.95), ncol(y)),
               log_sigma = rep(log(0.2), ncol(y)), theta = upper[upper.tri(upper)], x = 0 * y)
  objective <- MakeADFun(list(y = y), init, random = "x", DLL = "msv", silent = TRUE)
  optimum <- nlminb(objective$par, objective$fn, objective$gr)
  list(optimum = optimum, hessian = optimHess(optimum$par, objective$fn, objective$gr))
}
seconds <- numeric(as.integer(args[2]))
for (i in seq_along(seconds)) seconds[i] <- system.time(fit <- fit_once())[["elapsed"]]
cat(sprintf('{"logLik": %.4f, "muError": %.5f, "seconds": %.4f}\n',
            -fit$optimum$objective, sqrt(solve(fit$hessian)[1, 1]), median(seconds)))
