"""Japan's population by sex and single age, and the insured persons that health-insurance snapshots imply."""

from nenkin.national.population.projection import Population, project_population

__all__ = ["Population", "project_population"]
