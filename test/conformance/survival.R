# Prints, as JSON, one of the survival package's data sets and what R makes of it.
# Usage: Rscript survival.R NAME [PENALTY]
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)

study <- function(data, time, event, inputs) na.omit(data.frame(time = time, event = as.numeric(event), data[inputs]))
data <- switch(arguments[1],
  lung = study(lung, lung$time, lung$status == 2, c("age", "sex", "ph.ecog", "ph.karno", "wt.loss")),
  veteran = study(veteran, veteran$time, veteran$status, c("age", "trt", "karno", "diagtime", "prior")),
  ovarian = study(ovarian, ovarian$futime, ovarian$fustat, c("age", "rx")),
  pbc = study(pbc, pbc$time, pbc$status == 2, c("age", "edema", "bili", "albumin", "protime", "alk.phos")),
  flchain = study(flchain, flchain$futime, flchain$death, c("age", "mgus", "kappa", "lambda")),
  rotterdam = study(rotterdam, rotterdam$dtime, rotterdam$death, c("age", "meno", "grade", "nodes", "pgr", "er")),
  # As if the patients were seen once a year, so that a hundred events share a time.
  colonYearly = with(list(d = colon[colon$etype == 2, ]), study(d, 365.25 * ceiling(d$time / 365.25), d$status, c("age", "sex", "nodes", "extent", "obstruct")))
)
x <- as.matrix(data[-(1:2)])
y <- Surv(data$time, data$event)
exact <- coxph.control(eps = 1e-11, iter.max = 100)

json <- function(value) {
  if (!is.list(value)) return(paste0("[", paste(sprintf("%.17g", value), collapse = ","), "]"))
  parts <- vapply(value, json, "")
  if (is.null(names(value))) return(paste0("[", paste(parts, collapse = ","), "]"))
  paste0("{", paste0('"', names(value), '":', parts, collapse = ","), "}")
}

# A head as Sleepgate defines it: standardised inputs, with the penalty 1 on the first two and PENALTY on the rest.
headRisks <- function(penalty, years) {
  z <- scale(x)
  light <- z[, 1:2]
  heavy <- z[, -(1:2)]
  fit <- coxph(y ~ ridge(light, theta = 1, scale = FALSE) + ridge(heavy, theta = penalty, scale = FALSE), control = exact)
  score <- drop(z %*% coef(fit))
  fixed <- coxph(y ~ score, init = 1, iter.max = 0)
  1 - drop(summary(survfit(fixed, newdata = data.frame(score)), times = years * 365.25)$surv)
}

# Every pair of a case and a control, with each case weighted by the chance of being followed until its event.
aurocAt <- function(horizon, score) {
  # An event comes before a censoring at the same time.
  followed <- survfit(Surv(data$time - 0.001 * data$event, 1 - data$event) ~ 1, timefix = FALSE)
  case <- data$event == 1 & data$time <= horizon
  control <- !case & data$time >= horizon
  weight <- 1 / stepfun(followed$time, c(1, followed$surv))(data$time[case] - 0.001)
  wins <- rowMeans(outer(score[case], score[control], ">") + outer(score[case], score[control], "==") / 2)
  weighted.mean(wins, weight)
}

if (length(arguments) > 1) {
  cat(json(headRisks(as.numeric(arguments[2]), 3)))
  quit()
}
cox <- coxph(y ~ x, control = exact)
origin <- list(x = matrix(0, 1, ncol(x)))
hazard <- basehaz(cox, centered = FALSE)
km <- survfit(y ~ 1)
# Rounding makes many scores equal.
coarse <- round(drop(x %*% coef(cox)), 1)
cat(json(list(
  times = data$time,
  events = data$event,
  columns = lapply(seq_len(ncol(x)), function(j) x[, j]),
  cox = coef(cox),
  ridge = coef(coxph(y ~ ridge(x, theta = 50, scale = FALSE), control = exact)),
  hazardTimes = hazard$time,
  hazard = hazard$hazard,
  plainHazard = survfit(cox, newdata = origin, ctype = 1, se.fit = FALSE)$cumhaz,
  concordance = concordance(cox)$concordance,
  coarse = coarse,
  coarseConcordance = concordance(y ~ coarse, reverse = TRUE)$concordance,
  survivalTimes = km$time,
  survival = km$surv,
  aurocAtOneYear = aurocAt(365.25, coarse),
  logistic = coef(glm(data$event ~ x, family = binomial, control = list(epsilon = 1e-13))),
  auroc = wilcox.test(coarse[data$event == 1], coarse[data$event == 0], exact = FALSE)$statistic / sum(data$event) / sum(1 - data$event),
  linear = coef(lm(data$time ~ x)),
  rSquared = summary(lm(data$time ~ x))$r.squared
)))
