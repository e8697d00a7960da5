# Prints, as JSON, one of the survival package's data sets and what R makes of a study of it.
# Usage: Rscript survival-study.R CASE [PENALTY]
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)
exact <- coxph.control(eps = 1e-11, iter.max = 100)

json <- function(value) {
  if (!is.list(value)) return(paste0("[", paste(sprintf("%.17g", value), collapse = ","), "]"))
  paste0("{", paste0('"', names(value), '":', vapply(value, json, ""), collapse = ","), "}")
}

# The first coefficient after any intercept, with the ends of its interval.
firstOf <- function(fit) {
  name <- setdiff(names(coef(fit)), "(Intercept)")[1]
  c(coef(fit)[name], confint.default(fit)[name, ])
}

# `d` has time, event, score, age, male, covariate, site and person.
adjusted <- function(d) {
  d <- na.omit(d)
  z <- drop(scale(d$score))
  y <- Surv(d$time, d$event)
  stratified <- coxph(y ~ z + age + male + covariate + strata(site), d, control = exact)
  list(
    data = d,
    plain = firstOf(coxph(y ~ z + age + male + covariate, d, control = exact)),
    stratified = firstOf(stratified),
    errors = sqrt(diag(vcov(stratified))),
    robust = firstOf(coxph(y ~ z + age + male + covariate + strata(site), d, cluster = person, control = exact)),
    odds = firstOf(glm(event ~ z + age + male + covariate + factor(site), binomial, d, control = list(epsilon = 1e-14))),
    withinSites = concordance(y ~ z + strata(site), d, reverse = TRUE)$concordance
  )
}

# A head as Sleepgate defines it: standardised inputs, with the penalty 1 on the first two and PENALTY on the rest.
headScores <- function(y, x, newX) {
  z <- scale(x)
  light <- z[, 1:2]
  heavy <- z[, -(1:2)]
  penalty <- as.numeric(arguments[2])
  fit <- coxph(y ~ ridge(light, theta = 1, scale = FALSE) + ridge(heavy, theta = penalty, scale = FALSE), control = exact)
  list(own = drop(z %*% coef(fit)), new = drop(scale(newX, attr(z, "scaled:center"), attr(z, "scaled:scale")) %*% coef(fit)))
}

# Myeloma after MGUS, where most die of something else first. Its times are months.
competing <- function() {
  d <- with(mgus2, na.omit(data.frame(
    time = ifelse(pstat == 1, ptime, futime), ending = ifelse(pstat == 1, 1, 2 * death),
    age, male = as.numeric(sex == "M"), mspike, hgb
  )))
  months <- c(12, 60, 120, 240)
  incidence <- summary(survfit(Surv(time, factor(ending, 0:2)) ~ 1, d), times = months)
  found <- list(data = d, months = months, risks = incidence$pstate[, 2], errors = incidence$std.err[, 2])
  if (length(arguments) < 2) return(found)
  x <- as.matrix(d[-(1:2)])
  # Each cause's hazard steps, and from them each person's cumulative incidence by ten years.
  steps <- lapply(1:2, function(cause) {
    y <- Surv(d$time, d$ending == cause)
    score <- headScores(y, x, x)$own
    baseline <- survfit(coxph(y ~ score, init = 1, iter.max = 0), newdata = data.frame(score = 0), se.fit = FALSE)
    outer(exp(score), diff(c(0, baseline$cumhaz[baseline$time <= 120])))
  })
  both <- steps[[1]] + steps[[2]]
  freeBefore <- exp(both - t(apply(both, 1, cumsum)))
  c(found, list(predicted = rowSums(freeBefore * -expm1(-both) * steps[[1]] / pmax(both, 1e-300))))
}

# Royston and Altman's example of an external validation: survival free of a recurrence of breast cancer.
external <- function() {
  inputs <- function(d) data.frame(age = d$age, meno = d$meno, nodes = log1p(d$nodes), pgr = log1p(d$pgr), grade = d$grade)
  first <- with(rotterdam, data.frame(time = ifelse(recur == 1, rtime, dtime), event = pmax(recur, death), inputs(rotterdam)))
  second <- data.frame(time = gbsg$rfstime, event = gbsg$status, inputs(gbsg))
  if (length(arguments) < 2) return(list(first = first, second = second))
  y <- Surv(first$time, first$event)
  scores <- headScores(y, as.matrix(first[-(1:2)]), as.matrix(second[-(1:2)]))
  score <- scores$own
  fixed <- coxph(y ~ score, init = 1, iter.max = 0)
  horizon <- 3 * 365.25
  risk <- 1 - drop(summary(survfit(fixed, newdata = data.frame(score = scores$new)), times = horizon)$surv)
  newY <- Surv(second$time, second$event)
  weight <- rttright(newY ~ 1, times = horizon)
  list(
    concordance = concordance(newY ~ scores$new, reverse = TRUE)$concordance,
    slope = firstOf(coxph(newY ~ scores$new, control = exact)),
    observedOverExpected = (1 - summary(survfit(newY ~ 1), times = horizon)$surv) / mean(risk),
    brier = weighted.mean(((second$time <= horizon & second$event == 1) - risk)^2, weight)
  )
}

cat(json(switch(arguments[1],
  lung = adjusted(with(lung, data.frame(
    time, event = status - 1, score = ph.karno, age, male = 2 - sex, covariate = wt.loss,
    site = inst %% 4, person = seq_along(time)
  ))),
  # Each patient has two rows, and many events share a time.
  colon = adjusted(with(colon, data.frame(
    time = 30 * ceiling(time / 30), event = status, score = nodes, age, male = sex, covariate = obstruct,
    site = as.numeric(rx), person = id
  ))),
  mgus2 = competing(),
  gbsg = external()
)))
