"""The words of headings and labels in English, Portuguese, Spanish and French, without accents, between commas."""

MEASURE_WORDS = {
    "local": """local, locals, locally, locally acquired, locally transmitted, locally infected, local transmission,
        loc, locais, locaux, locale, locales, localement, transmissao local, transmission locale, non imported,
        domestic, not imported, nao importados, nao importado, non importes, non importe, transmision local,
        no importados, no importado""",
    "indigenous": """indigenous, indig, indigen, autochthonous, autochtonous, autoctone, autoctones, autochtone,
        autochtones, autoctonos, autoctono, indigena, indigenas, indigene, indigenes, nativos, autoctona, autoctonas""",
    "introduced": """introduced, introd, intro, introduzido, introduzidos, introduzida, introduit, introduits,
        introducido, introducidos""",
    "imported": """imported, import, imports, imp, importation, importations, importado, importados, importada,
        importadas, importacao, importe, importes, importee, importees, travel related, travel associated, non local,
        not local, non indigenous, acquired abroad, contracted abroad, infected abroad, importacion""",
    "unclassified": """unclassified, unclass, uncl, not classified, non classified, not yet classified,
        nao classificado, nao classificados, sem classificacao, por classificar, non classe, non classes, non classifie,
        non classifies, sin clasificar, no clasificado, no clasificados, sin clasificacion""",
    "other": "induced or relapsing, induced and relapsing, induced relapsing",
    "deaths": """deaths, death, died, dead, deceased, fatal, fatalities, obito, obitos, morte, mortes, mortos, falecido,
        falecidos, faleceu, deces, decede, decedes, decedee, morts, mort, dcd, muerte, muertes, muertos, muerto,
        defuncion, defunciones, fallecido, fallecidos, fallecimientos""",
    "population": "population, populations, pop, popn, populacao, habitantes, inhabitants, habitants, poblacion, pob",
    "at risk": "at risk, em risco, a risque, exposee, en riesgo, a riesgo",
    "cases": """cases, case, casos, caso, cas, confirmed, conf, confirmados, confirmado, confirmes, confirme, positive,
        positives, pos, positivos, positivo, positifs, positif, infections, notifications,
        notificacoes, notificaciones, tested positive,
        positive tests, tests positifs, testes positivos, confirmadas, positivas, laminas positivas, muestras positivas,
        positive slides, slides positive, slide positive,
        positive smears, smears positive, pruebas positivas, exames positivos""",
    "total": """total, totals, totais, totaux, tot, all, overall, sum, soma, somme, todos, tous, ensemble, subtotal,
        sub total, sous total, grand total, total geral, total general, both, both sexes, all ages, btsx, ambos,
        totales, suma""",
    "rate": """rate, rates, ratio, incidence, prevalence, api, cfr, tpr, spr, aber, taxa, taux, incidencia, prevalencia,
        letalidade, letalite, fatality, mortality, mortalidade, mortalite, positivity, positividade, positivite, index,
        indice, ipa, average, mean, median, media, moyenne, cumulative, cumul, acumulado, acumulados, change,
        difference, variation, variacao, rank, trend, tasa, tasas, promedio, letalidad, mortalidad, positividad,
        variacion, diferencia, afi, sfr""",
    "per": """per 1000, per 1 000, per 100, per 100000, per 10000, per 10 000, per thousand, por 1000, por 1 000,
        por mil, por 100, pour 1000, pour 1 000, pour 100, pour mille, per capita""",
    "share": """%, percent, percentage, pct, perc, proportion, prop, share, percentagem, proporcao, pourcentage,
        coverage, cobertura, couverture, covered, protected, protegida, protegee, growth, density, densidade, densite,
        part des, part de, porcentaje, proporcion, densidad, protegidas, protegidos""",
    "classified": """classified, classificados, classificado, classes, classifies, classified as, classificados como,
        classes comme, investigated and classified, investigados e classificados, investigues et classes, clasificados,
        clasificados como""",
    "activity": """tested, tests, testing, testados, testes, examined, examinados, examines, slides, screened,
        suspected, suspect, suspects, suspeitos, presumed, presumes, clinical, probable, negative, negativos, negatifs,
        treated, tratados, traites, treatment, investigated, investigados, investigues, followed, referred, nets, llin,
        llins, itn, itns, irs, sprayed, structures, foci, focos, foyers, budget, cost, rainfall, rain, precipitation,
        precipitacao, chuva, temperature, temperatura, all cause, all causes, non malaria, todas as causas,
        toutes causes, consultations, attendance, visits, stock, exported, averted, maternal, neonatal, previous year,
        last year, ano anterior, annee precedente, smears, bse, exams, exames, examenes, examinadas, pruebas,
        muestras, laminas, sospechosos, mosquiteros, rociadas, lluvia, precipitacion, consultas, houses, households""",
    "estimate": """estimated, estimate, estimates, est, estimado, estimados, estimada, estimativa, estime, estimes,
        estimee, estimation, modelled, modeled, fitted, forecast, predicted, projected, projection, expected, target,
        targets, meta, cible, objectif, estimadas, proyectada, esperados""",
    "bound": "lower, upper, point, low, high, min, max, lower bound, upper bound, ci, inferior, superior",
    "thousands": "thousands, in thousands, 000, 000 s, x 1000, x 1 000, 1000 s, milhares, milliers, miles, en miles",
    "millions": "millions, million, milhoes",
    "malaria": "malaria, paludismo, paludisme, palu",
    "disease": """cholera, colera, measles, sarampo, rougeole, dengue, tb, tuberculosis, hiv, diarrhoea, diarreia,
        pneumonia, typhoid, covid, chikungunya, zika, leishmaniasis, kala azar, chagas, filariasis, influenza,
        meningitis, hepatitis, sarampion""",
    "reported": """reported, notified, recorded, observed, actual, notificados, reportados, registados, notifies,
        declares, registrados""",
    "and": "and, e, et, or, ou, vs, +, y",
    "including": "including, incl, includes, incluindo, y compris, incluyendo, incluye",
    "excluding": """excluding, excl, excludes, except, minus, without, excluindo, exceto, sem, sans, hors, excluyendo,
        excepto, sin""",
    "link": """of, in, by, the, for, per, de, do, da, dos, das, em, por, no, na, du, des, d, la, le, les, l, par, en, a,
        au, del, el, los, las, segun""",
    "filler": """mal, number, numbers, num, nr, nb, nbr, nbre, n, numero, nombre, count, counts, value, values, valor,
        valeur, annual, yearly, monthly, weekly, anual, annuel, mensal, year, ano, annee, due to, acquired, infection,
        origin, origem, origine, transmission, new, novos, nouveaux, people, persons, patients, laboratory, lab, s,
        mid year, denominator, size, related, numeric, obs, freq, frequency, quantity, amount, effectif, contracted,
        of which, dos quais, dont, nro, cantidad, nuevos, personas, origen, mensual""",
    "document": """table, tabelle, hoja, worksheet, query, result, chart, tabela, tableau, quadro, annex, anexo, annexe,
        sheet, folha, planilha, feuil, feuille, page, data, dados, donnees, report, relatorio, rapport, returns, return,
        export, ministry, ministerio, ministere, programme, program, programa, surveillance, statistics, line list,
        linelist, register, list, results, raw, final, draft, copy, pivot, main, input, entry, template, pasted cells,
        figures, classification, book, local municipality, local government, local authority, cuadro, tabla, datos,
        informe, reporte, boletin, vigilancia""",
}

# Parts of a measure. The members of one family add up to the whole; each line is one member.
PART_WORDS = {
    "sex": (
        "m, male, males, men, masculino, masculin, homens, hommes, hombres, hombre",
        "f, female, females, women, feminino, feminin, mulheres, femmes, femenino, mujeres, mujer",
        "h",  # beside F in French, but beside M in Portuguese
    ),
    "age": (
        "children, criancas, enfants, ninos",
        "adults, adultos, adultes",
    ),  # bands given in years are read by `ages`
    "test": (
        "rdt, rdts, tdr, pdr, rapid test",
        "microscopy, microscopia, microscopie, ge, goutte epaisse, gota gruesa",
        "pcr",
    ),
    "finding": ("passive, passiva, passif, pcd", "active, activa, ativa, actif, acd", "reactive, racd"),
    "sector": ("public, publico, public sector", "private, privado, prive, private sector", "community, comunidade"),
    "species": (
        "falciparum, p falciparum, plasmodium falciparum, pf, p f",
        "vivax, p vivax, plasmodium vivax, pv, p v",
        "malariae, p malariae, pm",
        "ovale, p ovale",
        "knowlesi, p knowlesi",
        "mixed, misto, mista, mixte, mixtes, mix, mixta, mixtas, mixto, mixtos",
        "other, others, outros, autres, otros, otras",
    ),
    "setting": ("urban, urbano, urbana, urbain", "rural, rurais, rurales"),
    "severity": (
        """severe, grave, graves, complicated, inpatient, inpatients, ipd, admitted, admissions, internados,
        hospitalises""",
        "uncomplicated, simple, simples, outpatient, outpatients, opd",
    ),
    "pregnancy": (
        "pregnant, pregnant women, pregnancy, gravidas, enceintes, femmes enceintes, gestantes, embarazadas",
    ),
    "imported": (
        "locally imported, internally imported, domestically imported",
        "internationally imported, externally imported",
    ),
    "other": (
        "induced, induzido, induzidos, inducido, inducidos, induit, induits, transfusion, congenital",
        "relapsing, relapse, relapses, relapsed, recaida, recaidas, recidiva, recidivas, rechute, rechutes",
        "recrudescent, recrudescence, recrudescente, recrudescentes",
    ),
    "unclassified": (
        "unknown, unk, not known, desconhecido, desconhecida, desconhecidos, inconnu, inconnue, inconnus, desconocido",
        "undetermined, indeterminate, indeterminado, indeterminados, indetermine, indetermines",
        "cryptic, unspecified",
        "not investigated, uninvestigated, nao investigado, nao investigados, non investigue, non investigues",
        "untraceable, untraced, not traced, lost to follow up",
        "pending, under investigation",
    ),
}

# What a column is, by its heading. An earlier kind wins over a later one.
HEADING_WORDS = {
    "elsewhere": """birth, dob, nascimento, naissance, travel, travelled, visited, viagem, voyage, arrival, return,
        updated, modified, created, printed, exported, extracted, entered, last update, country of origin,
        origin country, country of infection, source country, place of infection, imported from, pais de origem,
        pays d origine, nationality, nacionalidade, nationalite, parent, nacimiento, fecha nto, viaje, nacionalidad,
        pais de origen, procedencia""",
    "note": """note, notes, comment, comments, remarks, observacoes, observacao, observations, obs, commentaire,
        commentaires, remarques, url, description, footnote, footnotes, data source, observaciones, comentarios""",
    "date": "date, dates, data de, data do, data da, dt, onset, eventdate, timestamp, fecha, fec, fecha de",
    "week": "week, weeks, wk, epiweek, semana, semaine, semana epidemiologica, semanas, epi week",
    "month": "month, months, mes, meses, mois, yearmonth",
    "quarter": "quarter, qtr, trimestre",
    "year": """year, years, yr, ano, anos, annee, annees, an, season, seasons, epoca, temporada, saison, fy, exercice,
        anio, gestion""",
    "day": "day, dia, jour",
    "period": "period, periods, periodo, periode, periodid, periodname, periodcode, time, pe, campagne",
    "outcome": "outcome, desfecho, evolucao, evolution, issue, vital status, alive, desenlace, condicion final",
    "result": "result, resultado, resultat",
    "class": """classification, class, classificacao, classe, origin, origem, origine, case type, type of case,
        tipo de caso, type de cas, source of infection, infection source, clasificacion, origen""",
    "indicator": """indicator, indicators, indicador, indicateur, measure, medida, mesure, variable, variavel, metric,
        data element, dataelement, dataname, dx, category, categoria, categorie, type, tipo, item, series,
        statistic""",
    "group": """sex, gender, sexo, sexe, genre, age, ages, idade, faixa etaria, species, especie, espece, parasite,
        sector, method, category option combo, categoryoptioncombo, edad, grupo de edad, grupo etario, genero""",
    "facility": """facility, facilities, clinic, hospital, health centre, health center, unidade sanitaria,
        formation sanitaire, fosa, centre de sante, village, aldeia, bairro, site, locality, localidade, localite,
        establecimiento, centro de salud, localidad, vereda""",
    "area": """area, areas, dist, district, districts, distrito, distritos, province, provinces, provincia, region,
        regions, regiao, country, countries, pais, pays, county, state, zone, zona, municipality, municipio, concelho,
        commune, departement, prefecture, subdistrict, sub district, ward, lga, woreda, island, ilha, location, place,
        territory, inkhundla, tinkhundla, constituency, chiefdom, governorate, mun, posto administrativo, subcounty,
        organisation unit, organization unit, org unit, orgunit, organisationunit, organisationunitname,
        organisationunitid, organisationunitcode, orgunitlevel, unidade organizacional, unite d organisation, ou, admin,
        adm, spatial, geography, entity, iso, global, uf, estado, states, departamento, departamentos, depto, dpto,
        department, canton, cantones, parroquia, municipios, municipalities, comuna, comarca, entidad, upazila,
        township, regency, kabupaten""",
    "person": """patient, surname, first name, last name, full name, case id, case no, case number, address, phone,
        telephone, occupation, paciente, doente, apelido, prenom, endereco, adresse, apellido, apellidos, direccion,
        ocupacion""",
    "position": "lat, latitude, long, lon, longitude, gps, latitud, longitud",
    "value": """value, values, valor, valeur, count, counts, number, n, numero, nombre, quantity, quantidade, effectif,
        freq, frequency, numeric, obs value, amount, cantidad, conteo""",
    "code": """id, code, codigo, uid, no, nr, serial, row, index, rank, s n, codes, cod, pcode, ibge, ubigeo, fid,
        objectid, consecutive, consecutivo""",
}
HEADING_FILLERS = """name, names, nome, nom, of, de, do, da, du, d, la, who, health, sanitaire, sante, reporting,
    financial, fiscal, calendar, malaria, epi, case, dim, dimension, level, group, administrative, or, s, row labels,
    nombre, del, display, notificacao, notificacion, ocurrencia, ocorrencia"""

# Words in which a slip of the pen is put right.
OFTEN_MISSPELT = """indigenous, autochthonous, autoctones, autochtones, introduced, introduzidos, imported, importados,
    unclassified, population, populacao, district, distrito, province, provincia, classification, confirmed, deaths,
    autoctonos, introducidos, poblacion, defunciones"""
# Beside "Country" or "District" these tell where a case was infected, and not where it is counted.
ORIGIN_WORDS = """origin, origem, origine, origen, source, infection, infeccao, infeccion, exposure, acquired,
    provenance, proveniencia"""
COMPASS_WORDS = "nord, sud, centre, region"  # beside which "Est" is not an estimate

YES = "y, yes, true, 1, sim, si, s, oui, o, x, verdadeiro, vrai, t"
NO = "n, no, false, 0, nao, non, falso, faux, f"
SUMMARY_WORDS = """total, totals, totais, totaux, subtotal, subtotals, summary, resumo, resume, recapitulatif, overall,
    average, mean, median, moyenne, sum, soma, somme, ensemble, tot, cumul, combined,
    totales, resumen, promedio"""
WHOLE_WORDS = "all, todos, todas, tous, toutes, both, btsx, ambos, national, nacional, provincial, global, world, whole"
NOTE_STARTS = """note, notes, nb, source, sources, fonte, fuente, nota, notas, data as of, prepared, printed, generated,
    compiled"""
NOT_SUMS = "average, mean, median, moyenne, promedio, media, cumul, cumulative, summary, resumo, resume, resumen"
WIDER_AREAS = """country, countries, pais, pays, province, provinces, provincia, state, states, estado, uf, region,
    regiao, departamento, depto, dpto, governorate"""
NARROWER_AREAS = """district, districts, distrito, municipality, municipio, canton, commune, comuna, lga, woreda,
    upazila, township, parroquia, ward, subdistrict"""
# A heading that is not understood, but is much like one of these, is asked about.
MEASURE_NAMES_ALIKE = {
    "local": "local, locais, locaux, locales",
    "indigenous": "indigenous, autochthonous, autoctones, autochtones, autoctonos",
    "introduced": "introduced, introduzidos, introducidos, introduits",
    "imported": "imported, importados, importes",
    "unclassified": "unclassified",
    "deaths": "deaths, obitos, deces, muertes, defunciones",
    "population": "population, populacao, poblacion",
    "total": "cases, casos, confirmed",
}


def phrases(text: str) -> list[str]:
    return [" ".join(phrase.split()) for phrase in text.split(",")]
